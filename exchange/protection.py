"""What a venue does about a better price elsewhere (Rules 611 and 610(d))."""

from __future__ import annotations

from typing import TYPE_CHECKING, Final

from mypy_extensions import mypyc_attr

from exchange.order import Order
from exchange.refusal import Refusal
from exchange.units import NO_ASK, NO_BID, NO_PRICE, format_price, within

if TYPE_CHECKING:
    from exchange.listing import Listing

MAX_RETURNS: Final = 10


@mypyc_attr(allow_interpreted_subclasses=True)
class Protection:
    """No order protection: away quotations bind nothing."""

    def refusal(self, listing: Listing, order: Order) -> Refusal | None:
        return None

    def bound(self, listing: Listing, buy: bool) -> int:
        """The away price that a buyer, or a seller, may neither trade through nor lock."""
        return NO_ASK if buy else NO_BID

    def is_crossed(self, listing: Listing) -> bool:
        return False

    def when_crossed(self, listing: Listing, order: Order) -> Protection | None:
        """What binds an order that arrives in a crossed market. With None, no away quotation does."""
        return None

    def locks_home(self, listing: Listing, order: Order) -> bool:
        """Whether the balance would lock or cross home orders that it may not take."""
        return False

    def is_through(self, listing: Listing, buy: bool, price: int) -> bool:
        """Whether an away quotation is priced through an order that rests at `price`."""
        return False

    def meet(self, listing: Listing, order: Order, balance: int, home_is_empty: bool) -> int:
        """The next best price for `balance` is away. Returns the shares dealt with; none ends the walk."""
        return 0


class Refusing(Protection):
    """An away venue: it cannot route, so it turns away an order that should have gone elsewhere."""

    def refusal(self, listing: Listing, order: Order) -> Refusal | None:
        terms = order.terms
        if terms.iso or terms.mpm or terms.post_only or terms.stop != NO_PRICE:
            return None
        buy = order.buy
        away = self.bound(listing, buy)
        level = listing.book.side(not buy).best()
        if level is None or terms.peg or not listing.trading or within(buy, level.price, away):
            return None
        if order.price != NO_PRICE and not within(buy, away, order.price):
            return None
        return Refusal(
            "trade-through",
            f"another venue {'offers' if buy else 'bids'} a better price, {format_price(away)}: "
            "send the order there, or sweep that quotation and mark this order an ISO",
        )

    def bound(self, listing: Listing, buy: bool) -> int:
        return listing.outside.facing(buy)


@mypyc_attr(allow_interpreted_subclasses=True)
class Routing(Protection):
    """Send the shares to the better price."""

    def refusal(self, listing: Listing, order: Order) -> Refusal | None:
        if order.terms.stays_home or order.member not in listing.venue.without_routing:
            return None
        return Refusal(
            "no-routing-agreement",
            f"{order.member} has no routing agreement, so it may send only ioc, fok, no-route, post-only "
            "and midpoint orders",
        )

    def bound(self, listing: Listing, buy: bool) -> int:
        return listing.outside.facing(buy)

    def is_crossed(self, listing: Listing) -> bool:
        outside = listing.outside
        if outside.bid == NO_BID and outside.ask == NO_ASK:
            return False
        return max(outside.bid, listing.protected_bid()) > min(outside.ask, listing.protected_ask())

    def is_through(self, listing: Listing, buy: bool, price: int) -> bool:
        return price > listing.outside.ask if buy else price < listing.outside.bid

    def meet(self, listing: Listing, order: Order, balance: int, home_is_empty: bool) -> int:
        if not order.terms.routable:
            return 0
        if order.returns >= MAX_RETURNS:
            listing.withdraw(order, "no-liquidity")
            return balance
        if home_is_empty and order.price == NO_PRICE:
            listing.outside.send_all(order, balance)
            return balance
        return listing.outside.sweep(order, balance)
