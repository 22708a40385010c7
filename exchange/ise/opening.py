"""The opening at the midpoint of the first NBBO after the primary market opens (ISE Rule 2106)."""

from typing import Any, Final

from exchange.ise.midpoint import MidpointMatch, match_oldest_first
from exchange.ise.pegs import Pegs
from exchange.listing import Listing
from exchange.mechanism import Opening
from exchange.order import Order, arrival
from exchange.units import MINUTE, NO_ASK, NO_BID, NO_PRICE, within

REOPENING_WAIT: Final = 5 * MINUTE


class MidpointOpening(Opening):
    def __init__(self, listing: Listing, pegs: Pegs, midpoint: MidpointMatch) -> None:
        super().__init__(listing)
        self._pegs = pegs
        self._midpoint = midpoint
        self._awaits_primary = False
        self._due = False
        self._deadline = 0  # after a timed halt, when it opens with or without a quote

    def dump(self) -> Any:
        return [self._awaits_primary, self._deadline] if self.awake else None

    def load(self, state: Any) -> None:
        self._awaits_primary, self._deadline = state
        self.set_awake(True)

    def begin(self, reason: str) -> None:
        listing = self.listing
        self._awaits_primary = listing.spec.listed != "nasdaq"
        self._deadline = 0
        self.set_awake(True)
        listing.day.set_state("opening", reason)
        if reason in ("luld", "breaker"):
            # No operator stands by to force this opening, so it must not wait for ever.
            quoted = listing.outside.published_bid != NO_BID or listing.outside.published_ask != NO_ASK
            self._deadline = listing.ledger.clock.now + (REOPENING_WAIT if quoted else 0)
            self.wake(self._deadline, None)

    def on_timer(self, order: Order | None) -> None:
        self._due = self.awake and 0 < self._deadline <= self.listing.ledger.clock.now

    def before_stop(self, state: str) -> None:
        self._due = False
        self.set_awake(False)

    def on_sale(self, venue: str, qty: int, price: int) -> None:
        # With no other venue named as the primary, any venue's trade stands for its opening.
        if self.listing.spec.primary in (venue, "", self.listing.venue.name):
            self._awaits_primary = False

    def on_away_quote(self) -> None:
        self._due = not self._awaits_primary and self.listing.midpoint() != NO_PRICE

    def step_while_stopped(self) -> bool:
        if not self._due:
            return False
        self.listing.day.open(self.listing.day.reason)
        return True

    def cross(self, orders: list[Order]) -> list[Order]:
        listing = self.listing
        self._due = False
        self.set_awake(False)
        hidden = self._midpoint.orders()
        for order in hidden:
            listing.lift(order, "opening")
        orders = sorted(orders + hidden, key=arrival)
        price = listing.midpoint()
        if price == NO_PRICE:
            return orders
        eligible: list[Order] = []
        others: list[Order] = []
        for order in orders:
            self._pegs.reprice(order)
            (eligible if self._takes_part(order, price) else others).append(order)
        buys = [order for order in eligible if order.buy]
        match_oldest_first(listing, buys, [order for order in eligible if not order.buy], price, "opening")
        return others + eligible

    def _takes_part(self, order: Order, price: int) -> bool:
        if order.terms.no_mpm or order.terms.post_only or not self.listing.permits(order, price):
            return False
        limit = order.wanted_price()
        return limit == NO_PRICE or within(order.buy, price, limit)
