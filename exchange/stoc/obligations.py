"""Requests for quotes, and how far each maker has met its obligations today (CBOE Rules 53.23 and 53.56)."""

from dataclasses import dataclass, field
from typing import Any, Final

from exchange.cboe.quotes import Quotes
from exchange.events import Trade
from exchange.listing import Listing
from exchange.mechanism import Mechanism
from exchange.order import Order
from exchange.refusal import Refusal
from exchange.stoc.spec import StocSpec
from exchange.units import SECOND

MUST_STAND: Final = 30 * SECOND
MAX_REQUESTS: Final = 100  # that one maker can have undecided in one symbol


@dataclass
class Duty:
    """One maker's day in one symbol. The journal stores the fields in this order."""

    missed: int = 0
    credited: int = 0
    openings: int = 0
    opened: int = 0  # the openings for which it had a two-sided quote
    # These three are on the clock of trading time.
    time: int = 0
    quoted: int = 0
    counted_to: int = 0
    on_duty: bool = False
    two_sided: bool = False
    # Each request's ID with its deadline: for an answer, or for the answer to have stood long enough.
    asked: list[Any] = field(default_factory=list)
    answered: list[Any] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.asked, self.answered = list(self.asked), list(self.answered)  # not the record's own lists

    def count_to(self, trading_time: int) -> None:
        if self.on_duty:
            self.time += trading_time - self.counted_to
            self.quoted += trading_time - self.counted_to if self.two_sided else 0
        self.counted_to = trading_time


class Obligations(Mechanism):
    def __init__(self, listing: Listing, spec: StocSpec, quotes: Quotes) -> None:
        super().__init__("obligations", listing)
        self.awake = False
        self.spec = spec
        self.makers = quotes.makers
        self._quotes = quotes
        self._section = "duties " + listing.symbol
        self._traded_for = 0
        self._trading_since = 0  # 0 while the symbol is not trading

    def dump(self) -> Any:
        return [self._traded_for, self._trading_since]

    def load(self, state: Any) -> None:
        self._traded_for, self._trading_since = state

    def duty(self, member: str) -> Duty:
        """As of now. A change lasts only if it is given to `_keep`."""
        kept = self.listing.ledger.records.section(self._section).get(member, ())
        duty = Duty(*kept)
        duty.count_to(self._trading_time())
        return duty

    def request(self, id: str, member: str, qty: int) -> Refusal | None:
        listing = self.listing
        if not listing.trading:
            return Refusal("not-open", f"{listing.symbol} is {listing.state}: no request until it trades")
        duties = {maker: self.duty(maker) for maker in sorted(self.makers.members) if maker != member}
        deadline = listing.ledger.clock.now + self.spec.rfq_time
        for duty in duties.values():
            if len(duty.asked) + len(duty.answered) >= MAX_REQUESTS:
                return Refusal("too-many", f"{MAX_REQUESTS} requests for quotes in {listing.symbol} are open")
        listing.announce("rfq", (id, member, listing.symbol, qty or None))
        for maker, duty in duties.items():
            duty.asked.append([id, deadline])
            self._keep(maker, duty)
        # An answer at the deadline itself is in time.
        self.wake(deadline + 1, None)
        return None

    def on_quote(self, member: str) -> None:
        duty = self._reviewed(member)
        least = self.spec.rfq_size or self.spec.lot
        now = self.listing.ledger.clock.now
        if len([side for side in self._quotes.sides(member) if side.qty >= least]) < 2:
            self._decide(member, duty, duty.answered, False)
        elif duty.asked:
            duty.answered += [[request[0], now + MUST_STAND] for request in duty.asked]
            duty.asked = []
            self.wake(now + MUST_STAND, None)
        self._keep(member, duty)

    def on_trade(self, trade: Trade) -> None:
        for side in (trade.buyer, trade.seller):
            if side.terms.quote and not side.leaves:
                self._side_ended(side.member, True)

    def on_cancel(self, order: Order, qty: int, reason: str) -> None:
        if order.terms.quote and reason != "replaced":
            self._side_ended(order.member, False)

    def on_placed(self, order: Order) -> None:
        if "regen" in order.terms.options:
            self._keep(order.member, self._reviewed(order.member))

    def on_appointment(self, member: str) -> None:
        self._keep(member, self._reviewed(member))

    def on_timer(self, order: Order | None) -> None:
        now = self.listing.ledger.clock.now
        for member in sorted(self.listing.ledger.records.section(self._section)):
            duty = self.duty(member)
            self._decide(member, duty, [request for request in duty.asked if request[1] < now], False)
            self._decide(member, duty, [request for request in duty.answered if request[1] <= now], True)
            self._keep(member, duty)

    def on_state(self) -> None:
        listing = self.listing
        self._traded_for = self._trading_time()
        self._trading_since = listing.ledger.clock.now if listing.trading else 0
        dpm = self.makers.dpm
        if listing.trading and dpm:
            duty = self._reviewed(dpm)
            duty.openings += 1
            duty.opened += int(duty.two_sided)
            self._keep(dpm, duty)

    def on_midnight(self) -> None:
        self.listing.ledger.records.clear(self._section)

    def on_day(self) -> None:
        self._traded_for = 0
        self._trading_since = self.listing.ledger.clock.now if self.listing.trading else 0
        for member in sorted(self.makers.members):
            if member not in self.listing.ledger.records.section(self._section):
                self.on_appointment(member)

    def _trading_time(self) -> int:
        since = self._trading_since
        return self._traded_for + (self.listing.ledger.clock.now - since if since else 0)

    def _reviewed(self, member: str) -> Duty:
        duty = self.duty(member)
        duty.two_sided = len(self._quotes.sides(member)) == 2
        # An LMM is obliged only in its turn.
        duty.on_duty = (
            member == self.makers.dpm if member in self.spec.lmms else member in self.makers.members
        )
        return duty

    def _side_ended(self, member: str, filled: bool) -> None:
        duty = self._reviewed(member)
        self._decide(member, duty, duty.answered, filled)
        self._keep(member, duty)

    def _decide(self, member: str, duty: Duty, requests: list[Any], credited: bool) -> None:
        for request in list(requests):
            (duty.answered if request in duty.answered else duty.asked).remove(request)
            duty.credited += int(credited)
            duty.missed += int(not credited)
            status = "credited" if credited else "missed"
            self.listing.announce("rfq-response", (request[0], member, self.listing.symbol, status))

    def _keep(self, member: str, duty: Duty) -> None:
        self.listing.ledger.records.put(self._section, member, list(vars(duty).values()))
