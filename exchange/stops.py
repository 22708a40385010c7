"""Stop and stop limit orders."""

from heapq import heappop, heappush

from exchange.arrival import arrive
from exchange.ladder import Ladder
from exchange.listing import Listing
from exchange.mechanism import Mechanism, Queue
from exchange.order import Order, arrival
from exchange.units import NO_PRICE


class Triggered(Queue):
    """Stops that have triggered. The oldest enters when nothing else is left to do, so this comes last."""

    def __init__(self, listing: Listing) -> None:
        super().__init__("triggered", listing)
        self.awake = False
        self._turns: list[tuple[int, int]] = []

    def restore(self, order: Order) -> None:
        super().restore(order)
        heappush(self._turns, (order.arrived, order.number))
        self.set_awake(True)

    def forget(self, order: Order) -> None:
        super().forget(order)
        if not self.orders:
            self._turns.clear()
            self.set_awake(False)

    def step(self) -> bool:
        while self._turns:
            arrived, number = heappop(self._turns)
            order = self.orders.get(number)
            if order is not None and order.arrived == arrived:
                self.release(order)
                arrive(self.listing, order)
                return True
        return False


class Stops(Mechanism):
    """Stops that wait for a last sale. This comes before any mechanism that would put them to work."""

    def __init__(self, listing: Listing) -> None:
        super().__init__("stops", listing)
        self.awake = False
        self.triggered = Triggered(listing)
        self._buys = Ladder()
        self._sells = Ladder()

    def claim(self, order: Order, qty: int) -> bool:
        if order.terms.stop == NO_PRICE or order.converted:
            return False
        self.hold(order, qty)
        return True

    def restore(self, order: Order) -> None:
        (self._buys if order.buy else self._sells).add(_rung(order), order)
        self.set_awake(True)

    def forget(self, order: Order) -> None:
        (self._buys if order.buy else self._sells).remove(_rung(order), order)
        self.set_awake(not (self._buys.is_empty() and self._sells.is_empty()))

    def on_sale(self, venue: str, qty: int, price: int) -> None:
        listing = self.listing
        if not (self._buys.reaches(-price) or self._sells.reaches(price)) or listing.state == "closed":
            return
        reached = [*self._buys.oldest_first(-price), *self._sells.oldest_first(price)]
        for order in sorted(reached, key=arrival):
            self.release(order)
            order.converted = True
            self.triggered.hold(order, order.leaves)
            listing.ledger.touch(order)
            listing.announce("triggered", (order.id,))


def _rung(order: Order) -> int:
    """Higher for a stop that triggers sooner."""
    return -order.terms.stop if order.buy else order.terms.stop
