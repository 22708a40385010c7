"""A symbol's states through the day, and the orders that wait while it is not trading."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from exchange.arrival import arrive
from exchange.mechanism import Queue
from exchange.order import Order, arrival
from exchange.refusal import Refusal
from exchange.units import NO_PRICE

if TYPE_CHECKING:
    from exchange.listing import Listing


class Day(Queue):
    """Each change of state has a `reason`: schedule, operator, luld or breaker. The caller settles."""

    def __init__(self, listing: Listing) -> None:
        super().__init__("day", listing)
        self.awake = False
        # Today's hours, as instants. Both are 0 for a symbol that trades at any hour.
        self.opens = 0
        self.closes = 0
        self.resumes = 0  # when a pause ends by itself
        self.reason = "schedule"
        self.closing_price = NO_PRICE

    def dump(self) -> Any:
        return [self.opens, self.closes, self.resumes, self.reason, self.closing_price]

    def load(self, state: Any) -> None:
        self.opens, self.closes, self.resumes, self.reason, self.closing_price = state

    def in_session(self) -> bool:
        return self.listing.state not in ("pre-open", "closed")

    def refusal(self, order: Order) -> Refusal | None:
        listing = self.listing
        if listing.trading or not order.terms.immediate:
            return None
        return Refusal("not-open", f"{listing.symbol} is {listing.state}: no ioc, fok or iso until it trades")

    def claim(self, order: Order, qty: int) -> bool:
        if self.listing.trading:
            return False
        if order.level is not None:
            self.listing.rest(order, qty)
        else:
            self.hold(order, qty)
        return True

    def set_state(self, state: str, reason: str) -> None:
        listing = self.listing
        listing.ledger.stir(listing)
        self.resumes = 0
        self.reason = reason
        if state != listing.state:
            listing.state = state
            listing.trading = state == "trading"
            self.set_awake(not listing.trading)
            listing.announce("state", (listing.symbol, state, reason))
            for observer in listing.rules.observers:
                observer.on_state()

    def halt(self, reason: str) -> None:
        if self.listing.state != "closed":
            self._stop("halted", reason)

    def pause(self, until: int, reason: str) -> None:
        """Halt for a time. A halt that would last longer stands."""
        state = self.listing.state
        if state == "closed" or (state == "halted" and not 0 < self.resumes < until):
            return
        self._stop("halted", reason)
        self.resumes = until
        self.wake(until, None)

    def on_timer(self, order: Order | None) -> None:
        if 0 < self.resumes <= self.listing.ledger.clock.now:
            self.resume(self.reason)

    def resume(self, reason: str) -> None:
        listing = self.listing
        now = listing.ledger.clock.now
        closed_early = listing.state == "closed" and not 0 < self.closes <= now
        if not (listing.state == "halted" or closed_early):
            return
        if now < self.opens:
            self.set_state("pre-open", reason)
        else:
            self.begin_opening(reason)

    def begin_opening(self, reason: str) -> None:
        opening = self.listing.rules.opening
        if opening is None:
            self.open(reason)
        else:
            opening.begin(reason)

    def open(self, reason: str) -> None:
        """Make the opening trades now, and let what remains enter continuous trading."""
        listing = self.listing
        if listing.trading:
            return
        listing.outside.look()
        self.set_state("trading", reason)
        orders = [order for order in listing.book.orders() if not order.quiet or order.terms.part]
        orders += self.orders.values()
        orders.sort(key=arrival)
        for order in orders:
            listing.lift(order, "opening")
        opening = listing.rules.opening
        if opening is not None:
            orders = opening.cross(orders)
        for mechanism in listing.rules.mechanisms:
            mechanism.on_open()
        for order in orders:
            if order.holder is None and order.leaves > order.away:
                arrive(listing, order)

    def close(self, reason: str) -> None:
        if self.listing.state != "closed":
            self._stop("closed", reason)
            self.closing_price = self.listing.last_sale
        self.expire_day_orders()

    def expire_day_orders(self) -> None:
        listing = self.listing
        for order in listing.venue.open_orders(listing.symbol):
            if order.leaves and not order.terms.outlasts_day and not order.ending:
                listing.withdraw(order, "expired")

    def roll(self) -> None:
        """At midnight, the previous close moves on."""
        listing = self.listing
        closing = self.closing_price if listing.state == "closed" else listing.last_sale
        if closing != NO_PRICE:
            listing.close = closing
        self.closing_price = NO_PRICE
        listing.ledger.stir(listing)

    def _stop(self, state: str, reason: str) -> None:
        for mechanism in self.listing.rules.mechanisms:
            mechanism.before_stop(state)
        self.set_state(state, reason)
