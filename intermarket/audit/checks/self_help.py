"""Self-help is declared only against a venue that has failed, and ends when it answers in time."""

from collections import defaultdict, deque

from intermarket.audit.checks.base import Check
from intermarket.audit.market.events import Event
from intermarket.audit.units import SECOND

MISSES = 3
LINK_DOWN = 5 * SECOND


class Record:
    def __init__(self) -> None:
        self.sent: deque[tuple[int, int]] = deque()  # the routes that are not judged yet, and when they left
        self.answered_in_time: set[int] = set()
        self.in_a_row = 0
        self.failed = False
        self.down_since: int | None = None  # of a FIX link

    def judge(self, due: int) -> None:
        """Count the routes whose second is over by `due`."""
        while self.sent and (self.sent[0][0] in self.answered_in_time or self.sent[0][1] + SECOND <= due):
            number, _ = self.sent.popleft()
            self.in_a_row = 0 if number in self.answered_in_time else self.in_a_row + 1
            self.failed = self.failed or self.in_a_row >= MISSES
            self.answered_in_time.discard(number)


class SelfHelp(Check):
    def begin(self) -> None:
        self._records: dict[str, Record] = defaultdict(Record)
        self._recovered: set[str] = set()

    def on_routed(self, event: Event) -> None:
        record = self._records[event.values["venue"]]
        record.judge(event.time - 1)
        record.sent.append((event.values["route"], event.time))

    def on_answered(self, event: Event) -> None:
        route = self.market.routes.get(event.values["route"])
        if route is not None and event.time - route.sent <= SECOND:
            record = self._records[route.venue]
            record.answered_in_time.add(route.number)
            # A bypass earlier in this instant may have counted it as missed already.
            is_awaited = record.sent and record.sent[0][0] <= route.number
            if is_awaited and route.venue in self.market.bypassed:
                self._recovered.add(route.venue)

    def on_link(self, event: Event) -> None:
        record = self._records[event.values["venue"]]
        record.down_since = (record.down_since or event.time) if event.values["status"] == "down" else None

    def on_self_help(self, event: Event) -> None:
        venue = event.values["venue"]
        record = self._records[venue]
        record.judge(event.time)
        record.failed |= record.down_since is not None and event.time - record.down_since >= LINK_DOWN
        if event.values["status"] == "on" and not record.failed and self.market.is_complete:
            text = f"{venue} is bypassed, but has not left {MISSES} orders in a row unanswered for a second"
            self.blame("self-help", event.venue, event.time, "", text)
        record.failed = False
        self._recovered.discard(venue)

    def settle(self) -> None:
        while self._recovered:
            text = f"{self._recovered.pop()} has answered within a second, and is still bypassed"
            self.blame("self-help", self.market.home, self.market.now, "", text)
