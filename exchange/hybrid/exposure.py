"""A member trades with its own customer's order only once one of the two has been on the book three seconds.

CBOE Rule 6.45A, Interpretation .01. It is always the member's own order that gives way.
"""

from typing import Final

from exchange.allocation import Share
from exchange.cboe.makers import Makers
from exchange.cboe.prices import reaches
from exchange.cboe.priority import Priority
from exchange.cboe.scheme import Scheme
from exchange.level import Level
from exchange.listing import Listing
from exchange.mechanism import Mechanism
from exchange.order import Order
from exchange.units import SECOND

EXPOSURE: Final = 3 * SECOND


def is_unexposed(order: Order, resting: Order, now: int) -> bool:
    if order.member != resting.member or order.terms.customer == resting.terms.customer:
        return False
    return not (order.terms.quote or resting.terms.quote) and now < resting.recall("exposed", now + 1)


class ExposingPriority(Priority):
    """A member's own order passes over its customer's unexposed one, and goes no further than that price."""

    def __init__(self, listing: Listing, scheme: Scheme, makers: Makers, exposure: bool) -> None:
        super().__init__(scheme, makers)
        self._listing = listing
        self._exposure = exposure

    def allocate(self, level: Level, qty: int, incoming: Order) -> list[Share]:
        if self._exposure and not (incoming.terms.part or incoming.terms.stp):
            now = self._listing.ledger.clock.now
            for each in reversed(self._listing.book.side(not incoming.buy).levels):
                orders = each.orders()
                exposed = [order for order in orders if not is_unexposed(incoming, order, now)]
                if len(exposed) < len(orders):
                    return self.divide(exposed, qty) if each is level else []
                if each is level:
                    break
        return super().allocate(level, qty, incoming)


class Exposure(Mechanism):
    """A customer's order that arrives takes the place of the member's own."""

    def __init__(self, listing: Listing) -> None:
        super().__init__("exposure", listing)

    def claim(self, order: Order, qty: int) -> bool:
        unexposed = self._unexposed(order, qty) if order.terms.customer and not order.terms.part else []
        while unexposed:
            for own in unexposed:
                self.listing.withdraw(own, "not-eligible")
            unexposed = self._unexposed(order, qty)
        return False

    def on_placed(self, order: Order) -> None:
        """A reserve that refreshes has not arrived again, and has been exposed all along."""
        if order.recall("exposed-as", 0) != order.arrived:
            order.remember("exposed-as", order.arrived)
            order.remember("exposed", self.listing.ledger.clock.now + EXPOSURE)

    def _unexposed(self, order: Order, qty: int) -> list[Order]:
        """Of the orders at the prices that `qty` would reach."""
        found: list[Order] = []
        now = self.listing.ledger.clock.now
        for level in reversed(self.listing.book.side(not order.buy).levels):
            if qty <= 0 or not reaches(order, level.price):
                break
            found += [resting for resting in level.orders() if is_unexposed(order, resting, now)]
            qty -= level.size
        return found
