"""Limit up-limit down: price bands around the mean of the last five minutes' sales, and the pause."""

from typing import Any, Final

from exchange.eastern import day_of, instant
from exchange.listing import Listing
from exchange.mechanism import Mechanism
from exchange.order import Order
from exchange.side import BookSide
from exchange.units import (
    CENT,
    DOLLAR,
    HOUR,
    MINUTE,
    NO_LOWER_BAND,
    NO_PRICE,
    NO_UPPER_BAND,
    SECOND,
    mean_price,
    within,
)

WINDOW: Final = 300  # seconds
REFERENCE_STANDS: Final = 30 * SECOND
LIMIT_STATE: Final = 15 * SECOND
PAUSE: Final = 5 * MINUTE
DOUBLED_FOR: Final = 25 * MINUTE


def band_width(tier: int, close: int, reference: int, late: bool) -> int:
    """How far each band lies from the reference price. The previous close picks the percentage."""
    if close > 3 * DOLLAR:
        percent = 10 if tier == 2 or late else 5
        return reference * percent // 100
    width = reference // 5 if close >= 75 * CENT else min(15 * CENT, reference * 3 // 4)
    return 2 * width if late else width


class Bands(Mechanism):
    """A limit order priced beyond a band works at the band. Nothing has bands while it is not trading."""

    def __init__(self, listing: Listing) -> None:
        super().__init__("luld", listing)
        self._section = "luld " + listing.symbol  # each second's sales: their prices' sum, and how many
        self._total = 0
        self._count = 0
        self._reference = NO_PRICE
        self._moves_from = 0
        self._awaits_opening = True  # the next opening or reopening price will be the reference
        self._limit_since = 0
        self._day_ends = 0
        self._movers: list[Order] = []

    def dump(self) -> Any:
        listing = self.listing
        return [
            self._total, self._count, self._reference, self._moves_from, self._awaits_opening,
            self._limit_since, self._day_ends, listing.lower_band, listing.upper_band,
        ]  # fmt: skip

    def load(self, state: Any) -> None:
        self._total, self._count, self._reference, self._moves_from, self._awaits_opening = state[:5]
        self._limit_since, self._day_ends, lower, upper = state[5:]
        self._set_bands(lower, upper)

    def on_day(self) -> None:
        listing = self.listing
        now = listing.ledger.clock.now
        self._day_ends = listing.day.closes or instant(day_of(now), 16 * HOUR)
        for turn in (self._day_ends - DOUBLED_FOR, self._day_ends):
            if turn > now:
                self.wake(turn, None)
        self._start_afresh(listing.close)
        self._publish()

    def before_stop(self, state: str) -> None:
        self._start_afresh(self._reference)

    def on_open(self) -> None:
        midpoint = self.listing.midpoint()
        if self._awaits_opening and midpoint != NO_PRICE:
            self._move_reference(midpoint)
        self._publish()

    def on_sale(self, venue: str, qty: int, price: int) -> None:
        listing = self.listing
        if not listing.day.in_session():
            return
        if self._awaits_opening:
            self._awaits_opening = False
            # A trade that was made here within the bands is no opening.
            if venue != listing.venue.name or listing.upper_band == NO_UPPER_BAND:
                self._move_reference(price)
        records = listing.ledger.records
        second = listing.ledger.clock.now // SECOND
        total, count = records.section(self._section).get(str(second), (0, 0))
        if not count:
            self.wake((second + WINDOW) * SECOND, None)
        records.put(self._section, str(second), [total + price, count + 1])
        self._total += price
        self._count += 1

    def on_timer(self, order: Order | None) -> None:
        listing = self.listing
        now = listing.ledger.clock.now
        records = listing.ledger.records
        for second, (total, count) in list(records.section(self._section).items()):
            if int(second) + WINDOW <= now // SECOND:
                records.put(self._section, second, None)
                self._total -= total
                self._count -= count
        if self._limit_since and now - self._limit_since >= LIMIT_STATE:
            up = listing.national_bid() == listing.upper_band
            self._reference = listing.upper_band if up else listing.lower_band
            listing.day.pause(now + PAUSE, "luld")
        elif listing.trading:
            self._review()

    def claim(self, order: Order, qty: int) -> bool:
        if order.holder is None and not order.terms.mpm:
            order.price = self._confined(order)
        return False

    def permits(self, order: Order, price: int) -> bool:
        return self.listing.lower_band <= price <= self.listing.upper_band

    def collect_movers(self, movers: list[Order]) -> None:
        self._review()
        movers.extend([order for order in self._movers if order.level is not None])
        self._movers = []

    def step(self) -> bool:
        listing = self.listing
        bid, ask = listing.national_bid(), listing.national_ask()
        if bid > ask or (bid != listing.upper_band and ask != listing.lower_band):
            was_limited = self._limit_since > 0
            self._limit_since = 0
            return was_limited
        if not self._limit_since:
            self._limit_since = listing.ledger.clock.now
            self.wake(self._limit_since + LIMIT_STATE, None)
        return False

    def step_while_stopped(self) -> bool:
        self._publish()
        return False

    def _review(self) -> None:
        """Move the reference price if it is due. The bands stand still in a limit state."""
        if self._limit_since:
            return
        if self._count and self.listing.ledger.clock.now >= self._moves_from:
            mean = mean_price(self._total, self._count)
            if abs(mean - self._reference) * 100 >= self._reference:
                self._move_reference(mean)
        self._publish()

    def _start_afresh(self, reference: int) -> None:
        self.listing.ledger.records.clear(self._section)
        self._total = self._count = self._limit_since = 0
        self._awaits_opening = True
        self._move_reference(reference)

    def _move_reference(self, price: int) -> None:
        self._reference = price
        self._moves_from = self.listing.ledger.clock.now + REFERENCE_STANDS
        self.wake(self._moves_from, None)

    def _publish(self) -> None:
        listing = self.listing
        reference = self._reference
        lower, upper = NO_LOWER_BAND, NO_UPPER_BAND
        banded = listing.trading and reference != NO_PRICE
        if banded:
            late = self._day_ends - DOUBLED_FOR <= listing.ledger.clock.now < self._day_ends
            close = reference if listing.close == NO_PRICE else listing.close
            width = band_width(listing.spec.luld, close, reference, late)
            lower = self._nearest_tick(max(reference - width, 0))
            upper = self._nearest_tick(reference + width)
        if lower == listing.lower_band and upper == listing.upper_band:
            return
        # An order that is inside both the old bands and the new stays where it is.
        inner_upper, inner_lower = min(upper, listing.upper_band), max(lower, listing.lower_band)
        self._set_bands(lower, upper)
        values = (listing.symbol, lower, upper) if banded else (listing.symbol, None, None)
        listing.announce("bands", values)
        if listing.trading:
            self._find_movers(listing.book.bids, inner_upper)
            self._find_movers(listing.book.asks, inner_lower)

    def _find_movers(self, side: BookSide, edge: int) -> None:
        for level in reversed(side.levels):
            if side.outranks(edge, level.price):
                break
            self._movers += [order for order in level.orders() if self._confined(order) != order.price]

    def _confined(self, order: Order) -> int:
        price = order.wanted_price()
        band = self.listing.upper_band if order.buy else self.listing.lower_band
        return price if price == NO_PRICE or within(order.buy, price, band) else band

    def _set_bands(self, lower: int, upper: int) -> None:
        self.listing.lower_band = lower
        self.listing.upper_band = upper
        self.listing.outside.set_bands(lower, upper)

    def _nearest_tick(self, price: int) -> int:
        ticks = self.listing.rules.ticks
        return ticks.floor(price + ticks.at(price) // 2)
