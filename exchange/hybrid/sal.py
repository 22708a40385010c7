"""The Simple Auction Liaison (CBOE Rule 6.13A): a marketable order is stopped, and auctioned in pennies."""

from exchange.allocation import Share
from exchange.cboe.prices import better, reaches, top
from exchange.cboe.priority import Priority
from exchange.cboe.scheme import Standing
from exchange.hybrid.auction import Auction, claims_of
from exchange.hybrid.locks import locked_price
from exchange.hybrid.penny import PennyAuctioneer, may_stop_short, shown_orders
from exchange.hybrid.spec import SeriesSpec
from exchange.level import Level
from exchange.listing import Listing
from exchange.order import Order
from exchange.refusal import Refusal
from exchange.units import CENT, NO_PRICE, format_price, within


class Sal(PennyAuctioneer):
    """The start, the stopped quotes and the allocation. `SalEndings` adds what ends it early."""

    def __init__(self, listing: Listing, spec: SeriesSpec, priority: Priority) -> None:
        super().__init__("sal", listing, priority.scheme, spec.exposure)
        self.spec = spec
        self.priority = priority

    def start(self, order: Order) -> bool:
        """Auction an order that arrives, if it is eligible."""
        listing = self.listing
        level = top(listing, not order.buy) if self.spec.sal else None
        if level is None or not (self._is_eligible(order, level) and _covers(level, order)):
            return False
        sizes: dict[str, int] = {}
        for each in shown_orders(level):
            sizes[each.member] = sizes.get(each.member, 0) + each.shown
        order.remember("auction-crossed", int(listing.rules.protection.is_crossed(listing)))
        assert order.memo is not None
        order.memo["auction-sizes"] = sizes
        self.begin(order, level.price, self.spec.sal)
        return True

    def stops(self, order: Order) -> bool:
        """Whether this is a side of a quote against which an order is stopped."""
        auction = self.current()
        if auction is None or not order.terms.quote or order.buy == auction.order.buy:
            return False
        return order.price == auction.price and auction.was_there(order)

    def veto(self, order: Order, replacing: bool) -> Refusal | None:
        if order.holder is self:
            return super().veto(order, replacing)
        return stopped_refusal(order) if self.stops(order) else None

    def before_withdraw(self, order: Order) -> None:
        """The auction ends before a quote that it needs goes, or changes."""
        auction = self.current()
        if auction is not None and self.stops(order):
            self.end(auction, "stopped-quote", order.member)

    def response_refusal(self, auction: Auction, response: Order) -> Refusal | None:
        buy, member = auction.order.buy, response.member
        if member not in self.priority.makers.members:
            level = self.listing.book.side(not buy).by_price.get(auction.price)
            orders = [] if level is None else level.orders()
            if not any(order.member == member and order.terms.customer for order in orders):
                return Refusal(
                    "not-eligible",
                    f"{member} is no maker here, and has no customer order at {format_price(auction.price)}",
                )
        return self.price_refusal(auction, response, better(buy, auction.price, CENT))

    def allocate(self, auction: Auction) -> None:
        order = auction.order
        self.allocate_up_to(auction, better(order.buy, auction.price, 1))
        level = self.listing.book.side(not order.buy).by_price.get(auction.price)
        if order.leaves and level is not None:
            there = [each for each in shown_orders(level) if auction.was_there(each)]
            claims = [Share(each, each.shown) for each in there]
            self.allot(order, claims, auction.price, self.priority.standing(there), self.exception(auction))

    def allocate_up_to(self, auction: Auction, worst: int) -> None:
        """Two rounds at each price."""
        order, exception = auction.order, self.exception(auction)
        for offers in self.offers(auction, worst):
            if order.leaves:
                self._rounds(auction, offers, exception)

    def _rounds(self, auction: Auction, offers: list[Order], exception: str) -> None:
        order, price = auction.order, offers[0].price
        assert order.memo is not None
        room: dict[str, int] = dict(order.memo["auction-sizes"])
        first: list[Share] = []
        for offer in offers:
            size = min(offer.leaves, room.get(offer.member, 0)) if offer.number in auction.responses else 0
            if size:
                room[offer.member] -= size
                first.append(Share(offer, size))
        self.allot(order, first, price, self.priority.standing([]), exception)
        self.allot(order, claims_of(offers), price, Standing(), exception)

    def exception(self, auction: Auction) -> str:
        was_crossed = auction.order.recall("auction-crossed", 0)
        return (
            "crossed" if was_crossed and self.listing.rules.protection.is_crossed(self.listing) else "stopped"
        )

    def _is_eligible(self, order: Order, level: Level) -> bool:
        """`level` is the best displayed price on the other side."""
        listing, terms = self.listing, order.terms
        if terms.quote or terms.immediate or terms.post_only or "moc" in terms.options:
            return False
        if may_stop_short(order):
            return False
        if order.away or order.holder is not None or self._origin(order) not in self.spec.sal_origins:
            return False
        is_nbbo = within(order.buy, level.price, listing.rules.protection.bound(listing, order.buy))
        if not (reaches(order, level.price) and is_nbbo) or locked_price(listing) != NO_PRICE:
            return False
        for hidden in reversed(listing.book.side(not order.buy).levels):
            if hidden is level:
                break
            if self.priority.allocate(hidden, order.leaves, order):
                return False  # it can trade at once at a better price
        return True

    def _origin(self, order: Order) -> str:
        if order.terms.customer:
            return "customer"
        return "maker" if order.member in self.priority.makers.members else "broker"


def _covers(level: Level, order: Order) -> bool:
    """Whether the quotes there show enough. With `stp=oldest` the order would cancel its own member's."""
    own = order.member if order.terms.stp == "oldest" else ""
    return (
        sum([each.shown for each in level.orders() if each.terms.quote and each.member != own])
        >= order.leaves
    )


def stopped_refusal(side: Order) -> Refusal:
    return Refusal(
        "stopped",
        f"an auctioned order is stopped against this quote at {format_price(side.price)}: "
        "it cannot be cancelled or worsened until the auction ends",
    )


def end_sal(listing: Listing, buy: bool, price: int, member: str) -> bool:
    """End an auction whose stopped quotes a buyer, or a seller, could take at up to `price`."""
    sal = listing.find("sal")
    if not isinstance(sal, Sal):
        return False
    auction = sal.current()
    if auction is None or auction.order.buy != buy:
        return False
    if price != NO_PRICE and not within(buy, auction.price, price):
        return False
    sal.end(auction, "same-side", member)
    return True
