"""The outbound routing facility's own record (ISE Rule 2108)."""

from collections import OrderedDict
from collections.abc import Iterable
from dataclasses import dataclass, field

from intermarket.audit.sources import Recorded
from intermarket.audit.units import iso_time
from intermarket.reports.home_events import HomeEvent, at_home
from intermarket.reports.table import Cell, Rows, money, report, when

_WAITING = 10_000  # rows that may wait behind an unanswered route, to stay in the order sent

Fill = tuple[int, int]  # quantity and price


@dataclass(slots=True)
class Routed:
    sent: list[Cell]
    qty: int
    fills: list[Fill] = field(default_factory=list)
    answered: int | None = None
    returned: int = 0
    reason: str = ""

    def shed(self) -> list[Fill]:
        """Fills name no route. Those beyond what this one filled belong to the order's next at that venue."""
        excess: list[Fill] = []
        while sum(qty for qty, _ in self.fills) > max(self.qty - self.returned, 0):
            excess.insert(0, self.fills.pop())
        return excess

    def row(self) -> list[Cell]:
        if self.answered is None:
            return [*self.sent, "outstanding", 0, "", 0, "", ""]
        filled, value = sum(qty for qty, _ in self.fills), sum(qty * price for qty, price in self.fills)
        mean = money((value + filled // 2) // filled if filled else None)
        status = "filled" if filled == self.qty else "partly-filled" if filled else "returned"
        return [*self.sent, status, filled, mean, self.qty - filled, self.reason, iso_time(self.answered)]


class RoutingRecord:
    """One run's routed orders. A row is final once its answer, and the `returned` after that, have passed."""

    def __init__(self) -> None:
        self._routes: OrderedDict[int, Routed] = OrderedDict()
        self._overdue: dict[int, Routed] = {}  # unanswered, with too many waiting behind them
        self._fills: dict[tuple[str, str], list[Fill]] = {}  # by order and venue, until a route is answered

    def see(self, event: HomeEvent) -> Rows:
        name, values = event.name, event.values
        if name == "routed":
            yield from self._finished_rows()
            self._routes[values["route"]] = Routed(_as_sent(event), values["qty"])
        elif name == "fill" and values["venue"] != event.market.home:
            fills = self._fills.setdefault((values["order"], values["venue"]), [])
            fills.append((values["qty"], values["price"]))
        elif name in ("answered", "returned"):
            self._answer(event)

    def end(self) -> Rows:
        return (route.row() for route in [*self._overdue.values(), *self._routes.values()])

    def _answer(self, event: HomeEvent) -> None:
        values = event.values
        route = self._routes.get(values["route"]) or self._overdue.get(values["route"])
        if route is None:
            return
        key = (values["order"], values["venue"])
        route.fills += self._fills.pop(key, [])
        if event.name == "answered":
            route.answered = event.time
        else:
            route.reason, route.returned = values["reason"], values["qty"]
        if excess := route.shed():
            self._fills[key] = excess

    def _finished_rows(self) -> Rows:
        routes = self._routes
        while routes and (next(iter(routes.values())).answered is not None or len(routes) > _WAITING):
            number, first = routes.popitem(last=False)
            if first.answered is None:
                self._overdue[number] = first
            else:
                yield first.row()


@report(
    "date time route member order side symbol qty price type venue broker "
    "status filled avg returned reason answered_at"
)
def routed_orders(events: Iterable[Recorded]) -> Rows:
    record = RoutingRecord()
    for event in at_home(events):
        yield from record.see(event)
        if event.name == "end":
            yield from record.end()
            record = RoutingRecord()


def _as_sent(event: HomeEvent) -> list[Cell]:
    values, id = event.values, event.values["order"]
    order = event.order(id)
    owner = [order.member, id, order.side, order.listing.symbol] if order else ["", id, "", ""]
    terms = [values["qty"], money(values["price"]), values["type"], values["venue"]]
    return [*when(event.time), values["route"], *owner, *terms, values.get("broker") or ""]


@report("date time venue status text")
def self_help_notices(events: Iterable[Recorded]) -> Rows:
    for name, time, _, values in events:
        if name == "self-help":
            yield [*when(time), values["venue"], values["status"], values.get("text") or ""]
