"""What SAL and the price improvement auction share: a guaranteed price, and penny responses to better it."""

from exchange.cboe.prices import home_best
from exchange.hybrid.auction import Auction, Auctioneer
from exchange.level import Level
from exchange.order import Order, queue_place
from exchange.refusal import Refusal
from exchange.units import CENT, format_price, within


class PennyAuctioneer(Auctioneer):
    def price_refusal(self, auction: Auction, response: Order, worst: int) -> Refusal | None:
        """`worst` is the least attractive price that a response may have."""
        order, price = auction.order, response.limit
        if response.buy == order.buy:
            return Refusal(
                "not-eligible", f"the auctioned order is a {order.side()}, so a response cannot be"
            )
        if price <= 0 or price % CENT or not within(order.buy, price, worst):
            limit = f"{'at most' if order.buy else 'at least'} {format_price(worst)}"
            return Refusal("not-eligible", f"a response is priced in whole cents, and here {limit}")
        quoted = home_best(self.listing, order.buy)
        if not within(order.buy, quoted, price):
            side = "bid" if order.buy else "offer"
            return Refusal("crosses-quote", f"a response may not cross the {side} of {format_price(quoted)}")
        # It would trade through an away quotation on the order's own side, so it works at that price.
        away = self.listing.rules.protection.bound(self.listing, response.buy)
        if not within(order.buy, away, price) and within(order.buy, away, auction.price):
            response.price = away
        return None

    def offers(self, auction: Auction, worst: int) -> list[list[Order]]:
        """The responses and the book's orders up to `worst`: by price, best first, and then by time."""
        buy = auction.order.buy
        by_price: dict[int, list[Order]] = {}
        for response in auction.responses.values():
            if response.leaves and within(buy, response.price, worst):
                by_price.setdefault(response.price, []).append(response)
        for level in reversed(self.listing.book.side(not buy).levels):
            if not within(buy, level.price, worst):
                break
            if level.shown:
                by_price.setdefault(level.price, []).extend(shown_orders(level))
        return [sorted(by_price[price], key=queue_place) for price in sorted(by_price, reverse=not buy)]


def shown_orders(level: Level) -> list[Order]:
    """Undisplayed `aon` and `min` orders take no part in an auction or a cross."""
    return [order for order in level.orders() if not order.terms.minimum]


def may_stop_short(order: Order) -> bool:
    """Whether meeting its own member part way through an allocation could leave it short of its minimum."""
    return bool(order.terms.minimum) and order.terms.stp in ("newest", "both")
