"""One order's story: each step, the NBBO that it found, and the rule behind it."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from intermarket.audit.auditor import Auditor
from intermarket.audit.narration import narrate
from intermarket.audit.sources import Recorded
from intermarket.audit.units import dollars, iso_time
from intermarket.audit.violation import Violation

_ORDER_KEYS = ("order", "buy", "sell")


class Step(NamedTuple):
    time: int
    event: str
    text: str
    rule: str
    bid: int | None  # the NBBO just before the step
    ask: int | None

    def as_json(self) -> dict[str, Any]:
        prices = {
            key: None if price is None else dollars(price)
            for key, price in [("bid", self.bid), ("ask", self.ask)]
        }
        return self._asdict() | {"time": iso_time(self.time), **prices}


class Story(NamedTuple):
    order: str
    venue: str
    run: int
    steps: list[Step]
    violations: list[Violation]  # those that name the order

    def as_json(self) -> dict[str, Any]:
        return {
            "order": self.order,
            "venue": self.venue,
            "run": self.run,
            "story": [step.as_json() for step in self.steps],
            "violations": [violation.as_json() for violation in self.violations],
        }


class Teller:
    def __init__(self, wanted: str) -> None:
        self.auditor = Auditor()
        self.stories: list[Story] = []
        self._wanted = wanted
        self._current: dict[tuple[str, str], Story] = {}  # by venue and order
        self._symbols: dict[tuple[str, str], str] = {}
        self._trades: dict[tuple[str, str], list[str]] = {}  # the wanted orders in each trade

    def see(self, name: str, time: int, venue: str, values: dict[str, Any]) -> None:
        if name == "start":
            self.finish()
            self._current.clear()
            self._trades.clear()
        ids = [values[key] for key in _ORDER_KEYS if self._matches(values.get(key))]
        if name == "trade" and ids:
            self._trades[venue, values["id"]] = ids
        elif "trade" in values:
            ids = self._trades.get((venue, values["trade"]), [])
        elif name == "state":
            ids = [
                id for at, id in self._current if at == venue and self._is_open(venue, id, values["symbol"])
            ]
        for id in ids:
            self._tell(id, name, time, venue, values)
        self.auditor.see(name, time, venue, values)
        self._file_violations()

    def finish(self) -> None:
        self.auditor.finish()
        self._file_violations()

    def _matches(self, id: str | None) -> bool:
        """A quote or a cross names its sides too, and a ClOrdID the orders that carry it."""
        wanted = self._wanted
        return id is not None and wanted in id and wanted in (id, id.rpartition(".")[0], id.partition("/")[2])

    def _is_open(self, venue: str, id: str, symbol: str) -> bool:
        order = self.auditor.market.orders[venue].get(id)
        return order is not None and order.leaves > 0 and order.listing.symbol == symbol

    def _tell(self, id: str, name: str, time: int, venue: str, values: dict[str, Any]) -> None:
        market, key = self.auditor.market, (venue, id)
        if name == "accepted" or key not in self._current:
            self._current[key] = Story(id, venue, max(self.auditor.runs, 1), [], [])
            self._symbols[key] = values.get("symbol") or ""
            self.stories.append(self._current[key])
        told = narrate(id, name, venue, values, market)
        if told is not None:
            home = market.listing(market.home, self._symbols[key])
            self._current[key].steps.append(
                Step(time, name, *told, home.national(True), home.national(False))
            )

    def _file_violations(self) -> None:
        for violation in self.auditor.take_violations():
            for story in self._current.values():
                if story.order in violation.orders:
                    story.violations.append(violation)


def explain(events: Iterable[Recorded], order: str) -> list[Story]:
    """A story for each order of this ID: runs, days and venues may each have used it."""
    teller = Teller(order)
    for event in events:
        teller.see(*event)
    teller.finish()
    return teller.stories
