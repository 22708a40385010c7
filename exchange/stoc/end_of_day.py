"""The end-of-day procedure."""

from exchange.eastern import day_of, instant, time_of_day
from exchange.listing import Listing
from exchange.mechanism import Mechanism
from exchange.order import Order
from exchange.refusal import Refusal


class EndOfDay(Mechanism):
    """A set time after the close, when day orders are deleted and no more come in (CBOE Rule 51.6)."""

    def __init__(self, listing: Listing, time: int) -> None:
        super().__init__("end-of-day", listing)
        self._time = time

    def refusal(self, order: Order) -> Refusal | None:
        listing = self.listing
        if listing.state == "closed" and time_of_day(listing.ledger.clock.now) >= self._time:
            return Refusal("not-open", f"{listing.symbol} has ended its day, and takes orders after midnight")
        return None

    def on_day(self) -> None:
        now = self.listing.ledger.clock.now
        due = instant(day_of(now), self._time)
        if due > now:
            self.wake(due, None)

    def on_timer(self, order: Order | None) -> None:
        self.listing.day.close("schedule")
        self.listing.announce("end-of-day", (self.listing.symbol,))
