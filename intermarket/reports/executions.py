"""Each day's trades and routed fills, with their parties and after their corrections."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from intermarket.audit.market.orders import is_background
from intermarket.audit.sources import Recorded
from intermarket.reports.home_events import HomeEvent, at_home
from intermarket.reports.table import Cell, money


class Party(NamedTuple):
    member: str
    order: str
    customer: bool


@dataclass(slots=True)
class Execution:
    """A trade at home, or a routed order's fill, which has only our side."""

    time: int
    id: str
    venue: str
    symbol: str
    qty: int
    price: int
    multiplier: int
    buyer: Party | None
    seller: Party | None
    adjusted: bool = False

    @property
    def value(self) -> int:
        return self.qty * self.price * self.multiplier

    @property
    def terms(self) -> list[Cell]:
        return [self.symbol, self.qty, money(self.price), money(self.value)]


class DaysExecutions:
    """A day's executions. They are final only at its end, after which no trade can be corrected."""

    def __init__(self) -> None:
        self._executions: list[Execution] = []
        self._by_id: dict[str, Execution] = {}

    def see(self, event: HomeEvent) -> None:
        name, values = event.name, event.values
        if name in ("trade", "fill") and (execution := _execution(event)):
            self._executions.append(execution)
            self._by_id[execution.id] = execution
        elif name == "busted" and values["trade"] in self._by_id:
            self._by_id[values["trade"]].qty = 0
        elif name == "adjusted" and values["trade"] in self._by_id:
            execution = self._by_id[values["trade"]]
            execution.qty, execution.price, execution.adjusted = values["qty"], values["price"], True

    def end_day(self) -> list[Execution]:
        standing = [execution for execution in self._executions if execution.qty]
        self._executions, self._by_id = [], {}
        return standing


def executions_by_day(events: Iterable[Recorded]) -> Iterator[list[Execution]]:
    today = DaysExecutions()
    for event in at_home(events):
        today.see(event)
        if event.name in ("day", "end"):
            yield today.end_day()


def _party(event: HomeEvent, id: str) -> Party:
    """A dealer or recorded flow trades under its own name, with no order."""
    order = event.order(id)
    return Party(id, "", False) if order is None else Party(order.member, id, order.is_customer)


def _execution(event: HomeEvent) -> Execution | None:
    values, home = event.values, event.market.home
    listing = event.market.listing(home, values["symbol"])
    terms = values["symbol"], values["qty"], values["price"], 100 if listing.rulebook == "hybrid" else 1
    if event.name == "trade":
        ids = values["buy"], values["sell"]
        # A strategy's trade is cleared as its legs, which have trades of their own.
        if all(map(is_background, ids)) or listing.legs:
            return None
        buyer, seller = (_party(event, id) for id in ids)
        return Execution(event.time, values["id"], home, *terms, buyer, seller)
    order = event.order(values["order"])
    if order is None or values["venue"] == home:
        return None
    party = _party(event, order.id)
    return Execution(
        event.time, "", values["venue"], *terms, *((party, None) if order.buy else (None, party))
    )
