"""Orders that wait for their moment: time orders and market on close."""

from exchange.arrival import arrive
from exchange.eastern import next_midnight
from exchange.listing import Listing
from exchange.mechanism import Queue
from exchange.order import Order
from exchange.refusal import Refusal
from exchange.settling import settle
from exchange.units import NO_PRICE


class TimeOrders(Queue):
    def __init__(self, listing: Listing) -> None:
        super().__init__("time", listing)
        self.awake = False

    def claim(self, order: Order, qty: int) -> bool:
        due: int = order.terms.options.get("from", 0)
        if due <= self.listing.ledger.clock.now:
            return False
        self.hold(order, qty)
        self.wake(due, order)
        return True

    def on_timer(self, order: Order | None) -> None:
        if order is not None and order.holder is self:
            if order.terms.options["from"] > self.listing.ledger.clock.now:
                return  # it has been replaced with a later time
            self.release(order)
            self.listing.announce("triggered", (order.id,))
            arrive(self.listing, order)


class MarketOnClose(Queue):
    def __init__(self, listing: Listing) -> None:
        super().__init__("moc", listing)
        self.awake = False

    def refusal(self, order: Order) -> Refusal | None:
        if "moc" in order.terms.options and order.limit != NO_PRICE:
            return Refusal("not-eligible", "a market-on-close order has no limit price")
        return None

    def claim(self, order: Order, qty: int) -> bool:
        if "moc" not in order.terms.options or order.converted:
            return False
        listing = self.listing
        if not (listing.day.closes or self.orders):
            # A symbol that trades at any hour has no closing bell: its day ends at midnight.
            self.wake(next_midnight(listing.ledger.clock.now) - 1, None)
        self.hold(order, qty)
        return True

    def on_timer(self, order: Order | None) -> None:
        self.before_stop("closed")

    def before_stop(self, state: str) -> None:
        if state != "closed":
            return
        listing = self.listing
        for order in list(self.orders.values()):
            if listing.trading and order.holder is self:
                self.release(order)
                order.converted = True
                listing.announce("triggered", (order.id,))
                arrive(listing, order)
                settle(listing)
