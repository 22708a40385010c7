"""Good-till-date orders."""

from exchange.eastern import next_midnight
from exchange.listing import Listing
from exchange.mechanism import Mechanism
from exchange.order import Order
from exchange.refusal import Refusal


class Expiry(Mechanism):
    """An order gets its timer only on its last day, so those cancelled before then leave none behind."""

    def __init__(self, listing: Listing) -> None:
        super().__init__("expiry", listing)
        self.awake = False

    def refusal(self, order: Order) -> Refusal | None:
        if "until" in order.terms.options and order.terms.until <= self.listing.ledger.clock.now:
            return Refusal("not-eligible", "the time until which the order is good has passed")
        return None

    def claim(self, order: Order, qty: int) -> bool:
        self._arm(order)
        return False

    def on_midnight(self) -> None:
        for order in self.listing.venue.open_orders(self.listing.symbol):
            self._arm(order)

    def on_timer(self, order: Order | None) -> None:
        if order is not None and not order.ending and 0 < order.terms.until <= self.listing.ledger.clock.now:
            self.listing.withdraw(order, "expired")

    def _arm(self, order: Order) -> None:
        until = order.terms.until
        listing = self.listing
        if until and until != order.recall("until", 0) and until <= next_midnight(listing.ledger.clock.now):
            order.remember("until", until)
            listing.ledger.touch(order)
            self.wake(until, order)
