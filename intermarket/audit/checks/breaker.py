"""The market-wide circuit breaker trips when its index has fallen, and then nothing trades."""

from intermarket.audit.checks.base import Check
from intermarket.audit.market.events import Event
from intermarket.audit.market.listing import Listing
from intermarket.audit.units import HOUR, MINUTE, time_of_day

FALLS = {1: 7, 2: 13, 3: 20}  # percent, by level
LAST_HALT = 15 * HOUR + 25 * MINUTE  # only level 3 trips later
HALT = 15 * MINUTE


class Breaker(Check):
    def begin(self) -> None:
        self._reached: dict[Listing, int] = {}  # today's highest level, for each index
        self._tripped: dict[Listing, int] = {}
        self._has_news = False
        self._halted_at: int | None = None

    def on_day(self, event: Event) -> None:
        self.begin()

    def on_trade(self, event: Event) -> None:
        index = event.listing
        if not (index.declared.is_on("breaker") and index.in_session):
            return
        for level, fall in FALLS.items():
            in_time = level == 3 or time_of_day(event.time) < LAST_HALT
            if (
                level > self._reached.get(index, 0)
                and in_time
                and index.has_fallen(event.values["price"], fall)
            ):
                self._reached[index], self._has_news = level, True

    on_away_trade = on_trade

    def on_breaker(self, event: Event) -> None:
        index, level = event.listing, event.values["level"]
        is_known = index.previous_close is not None and index.shows_every_order
        if is_known and not self._tripped.get(index, 0) < level <= self._reached.get(index, 0):
            self.report("breaker", index, f"level {level} tripped without a new fall of the index that far")
        self._tripped[index], self._halted_at, self._has_news = level, event.time, True

    def on_state(self, event: Event) -> None:
        """The operator may end the halt sooner, and gives another reason."""
        resumes = event.values.get("reason") == "breaker" and event.values["state"] in ("opening", "trading")
        was_halted = event.listing.state == "halted" and self._halted_at is not None
        if resumes and was_halted and event.time < (self._halted_at or 0) + HALT:
            self.report("breaker", event.listing, "the breaker's halt ended before its 15 minutes")

    def settle(self) -> None:
        if not self._has_news:
            return
        self._has_news = False
        for index, level in self._reached.items():
            if level > self._tripped.get(index, 0):
                self._tripped[index] = level
                self.report(
                    "breaker", index, f"the index fell {FALLS[level]}%, and level {level} did not trip"
                )
        self._check_halt()

    def _check_halt(self) -> None:
        if self._halted_at != self.market.now:
            return
        for listing in self.market.home_listings():
            if listing.keys and listing.trading and listing.opened != self.market.now:
                self.report("breaker", listing, "the breaker has tripped, and the symbol still trades")
