"""The trading day, in US Eastern time: each symbol's bells, midnight, and halts of the whole market.

Every day is a trading day. The bells are the home venue's. The away venues trade at any hour, as real ones
do before and after the session, and their members' day orders expire when home's do.
"""

from typing import Final

from exchange.clock import Args
from exchange.eastern import day_of, instant, next_midnight
from exchange.listing import Listing
from exchange.spec import UNSET, SymbolSpec
from exchange.units import HOUR, MINUTE
from exchange.venue import Venue

OPENS: Final = 9 * HOUR + 30 * MINUTE
CLOSES: Final = 16 * HOUR


def hours_of(spec: SymbolSpec) -> tuple[int, int]:
    """When it opens and closes, as times of day."""
    closes = CLOSES if spec.closes == UNSET else spec.closes
    if spec.primary_closes != UNSET:
        closes = min(closes, spec.primary_closes)
    return OPENS if spec.opens == UNSET else spec.opens, closes


class Calendar:
    def __init__(self, home: Venue, venues: dict[str, Venue], all_hours: bool) -> None:
        self._home = home
        self._venues = venues
        self._all_hours = all_hours
        self._ledger = home.ledger
        self._clock = home.ledger.clock
        self._clock.handlers["midnight"] = self._on_midnight
        self._clock.handlers["opening bell"] = self._on_opening_bell
        self._clock.handlers["closing bell"] = self._on_closing_bell
        self._clock.schedule(next_midnight(self._clock.now), "midnight", ())

    def enrol(self, listing: Listing) -> None:
        """Put a new listing in the state that the hour calls for."""
        now = self._clock.now
        day = listing.day
        self._ledger.stir(listing)
        if listing.venue is self._home and self._set_bells(listing) and not day.opens <= now < day.closes:
            day.set_state("pre-open" if now < day.opens else "closed", "schedule")
        for mechanism in listing.rules.mechanisms:
            mechanism.on_day()
        self._obey_breaker(listing)

    def halt_all(self, until: int) -> None:
        """Halt every symbol at every venue until then, or with 0 close them for the day."""
        self._ledger.records.put("calendar", "halted-until", until)
        for listing in self._listings():
            self._obey_breaker(listing)

    def _obey_breaker(self, listing: Listing) -> None:
        until = self._ledger.records.section("calendar").get("halted-until")
        if until == 0:
            listing.day.close("breaker")
        elif until is not None and until > self._clock.now:
            listing.day.pause(until, "breaker")

    def _listings(self) -> list[Listing]:
        """Home's first, and in an order that a restart does not change."""
        away = [self._venues[name] for name in sorted(self._venues) if name != self._home.name]
        return [venue.listings[symbol] for venue in [self._home, *away] for symbol in sorted(venue.listings)]

    def _has_hours(self, spec: SymbolSpec) -> bool:
        return not self._all_hours or max(spec.opens, spec.closes, spec.primary_closes) != UNSET

    def _set_bells(self, listing: Listing) -> bool:
        """False for a symbol that trades at any hour."""
        day = listing.day
        day.opens = day.closes = 0
        if not self._has_hours(listing.spec):
            return False
        now = self._clock.now
        opens, closes = hours_of(listing.spec)
        day.opens, day.closes = instant(day_of(now), opens), instant(day_of(now), closes)
        if day.opens > now:
            self._clock.schedule(day.opens, "opening bell", (listing.symbol,))
        if day.closes > now:
            self._clock.schedule(day.closes, "closing bell", (listing.symbol,))
        return True

    def _on_opening_bell(self, args: Args) -> None:
        listing = self._home.listings[args[0]]
        if listing.state == "pre-open":
            listing.day.begin_opening("schedule")

    def _on_closing_bell(self, args: Args) -> None:
        self._home.listings[args[0]].day.close("schedule")
        for name in sorted(self._venues):
            listing = self._venues[name].listings.get(args[0])
            if listing is not None and name != self._home.name:
                listing.day.expire_day_orders()

    def _on_midnight(self, args: Args) -> None:
        ledger = self._ledger
        now = self._clock.now
        self._clock.schedule(next_midnight(now), "midnight", ())
        listings = self._listings()
        for listing in listings:
            if not self._has_hours(listing.spec):
                listing.day.expire_day_orders()
            elif listing.venue is self._home and listing.state != "closed":
                listing.day.close("schedule")
        ledger.settle()
        ledger.notice(self._home.name, "day", (day_of(now).isoformat(),))
        ledger.records.clear("calendar")
        for venue in self._venues.values():
            venue.forget_day()
        for listing in listings:
            self._begin_day(listing)

    def _begin_day(self, listing: Listing) -> None:
        day = listing.day
        listing.outside.look()
        day.roll()
        for mechanism in listing.rules.mechanisms:
            mechanism.on_midnight()
        has_hours = listing.venue is self._home and self._set_bells(listing)
        if has_hours:
            day.set_state("pre-open", "schedule")
        for mechanism in listing.rules.mechanisms:
            mechanism.on_day()
        if has_hours and day.opens <= self._clock.now:
            day.begin_opening("schedule")
        elif not has_hours and listing.state in ("closed", "pre-open"):
            day.open("schedule")
