"""A maker's first quote of the day, in the three ways of Nasdaq's notice SR-NASD-2006-114."""

from typing import Final

from exchange.arrival import arrive
from exchange.cboe.quotes import Quote, Quotes
from exchange.eastern import day_of, instant
from exchange.listing import Listing
from exchange.mechanism import Queue
from exchange.order import Order
from exchange.spec import UNSET, MemberSpec
from exchange.units import CENT, DOLLAR, MINUTE

_BEFORE_THE_OPEN: Final = 5 * MINUTE
_DEFAULT_BID: Final = CENT
_DEFAULT_ASK: Final = 200_001 * DOLLAR
_DEFAULT_SIZE: Final = 100


class OpeningQuotes(Queue):
    """It keeps an `entered` quote out of sight until its time, and makes the others then."""

    def __init__(self, listing: Listing, quotes: Quotes) -> None:
        super().__init__("opening-quotes", listing)
        self.awake = False
        self._quotes = quotes
        self._done = "opening-quotes " + listing.symbol  # the records of the makers whose time has come today

    def claim(self, order: Order, qty: int) -> bool:
        listing = self.listing
        member = listing.venue.members.get(order.member) if order.terms.quote else None
        if member is None or member.opening_quote != "entered" or listing.day.in_session():
            return False
        if listing.state == "pre-open" and listing.ledger.clock.now >= self._time(member):
            return False
        self.hold(order, qty)
        return True

    def on_midnight(self) -> None:
        self.listing.ledger.records.clear(self._done)

    def on_day(self) -> None:
        for name in sorted(self._quotes.makers.members):
            self.on_member(name)

    def on_member(self, name: str) -> None:
        listing = self.listing
        member = self._waiting(name)
        if member is None:
            return
        listing.ledger.stir(listing)
        if self._time(member) > listing.ledger.clock.now:
            self.wake(self._time(member), None)
        elif listing.state == "pre-open" or not listing.day.closes:
            self._show(member)
        else:
            listing.ledger.records.put(self._done, name, True)

    def on_appointment(self, member: str) -> None:
        self.on_member(member)

    def on_timer(self, order: Order | None) -> None:
        for name in sorted(self._quotes.makers.members):
            member = self._waiting(name)
            if member is not None and self._time(member) <= self.listing.ledger.clock.now:
                self._show(member)

    def _waiting(self, name: str) -> MemberSpec | None:
        member = self.listing.venue.members.get(name)
        if member is None or not member.opening_quote or name not in self._quotes.makers.members:
            return None
        return None if name in self.listing.ledger.records.section(self._done) else member

    def _time(self, member: MemberSpec) -> int:
        if member.opening_quote_time == UNSET or member.opening_quote == "default":
            return self.listing.day.opens - _BEFORE_THE_OPEN
        return instant(day_of(self.listing.ledger.clock.now), member.opening_quote_time)

    def _show(self, member: MemberSpec) -> None:
        self.listing.ledger.records.put(self._done, member.name, True)
        if self.listing.state == "closed":
            return
        sides = self._quotes.sides(member.name)
        for side in sides:
            if side.holder is self:
                self.release(side)
                arrive(self.listing, side)
        quote = None if sides else self._make(member)
        if quote is not None and self._quotes.quote_refusal(quote) is None:
            self._quotes.post(quote)

    def _make(self, member: MemberSpec) -> Quote | None:
        way, name, symbol = member.opening_quote, member.name, self.listing.symbol
        id = f"{name}.{symbol}"
        if way == "default":
            bid = self.listing.rules.ticks.ceiling(_DEFAULT_BID)
            ask = self.listing.rules.ticks.floor(_DEFAULT_ASK)
            return Quote(id, name, symbol, bid, _DEFAULT_SIZE, ask, _DEFAULT_SIZE, {})
        last = self._quotes.last(name)
        if last is None or way == "entered":
            return None
        bid, bid_qty, ask, ask_qty = last.prices
        if way == "last" and "display" in last.options:
            display = last.options.pop("display")
            bid_qty, ask_qty = min(bid_qty, display), min(ask_qty, display)
        return Quote(id, name, symbol, bid, bid_qty, ask, ask_qty, last.options)
