"""The outbound routing facility's own record (ISE Rule 2108)."""

from collections import OrderedDict, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

from intermarket.audit.sources import Recorded
from intermarket.audit.units import iso_time
from intermarket.reports.home_events import HomeEvent, at_home
from intermarket.reports.table import Cell, Rows, money, report, when

_WAITING = 10_000  # rows that may wait behind an unanswered route, to stay in the order sent


@dataclass(slots=True)
class Routed:
    sent: list[Cell]
    qty: int
    fills: list[tuple[int, int]] = field(default_factory=list)
    answered: int | None = None
    reason: str = ""

    def shed(self, filled: int) -> list[tuple[int, int]]:
        """Fills name no route. Those beyond what this one filled belong to the order's next at that venue."""
        excess: list[tuple[int, int]] = []
        while sum(qty for qty, _ in self.fills) > max(filled, 0):
            excess.insert(0, self.fills.pop())
        return excess

    def row(self) -> list[Cell]:
        if self.answered is None:
            return [*self.sent, "outstanding", 0, "", 0, "", ""]
        filled, value = sum(qty for qty, _ in self.fills), sum(qty * price for qty, price in self.fills)
        mean = money((value + filled // 2) // filled if filled else None)
        outcome = "filled" if filled == self.qty else "partly-filled" if filled else "returned"
        return [*self.sent, outcome, filled, mean, self.qty - filled, self.reason, iso_time(self.answered)]


@report(
    "date time route member order side symbol qty price type venue broker "
    "outcome filled avg returned reason answered"
)
def routed_orders(events: Iterable[Recorded]) -> Rows:
    routes: OrderedDict[int, Routed] = OrderedDict()
    overdue: dict[int, Routed] = {}
    fills: dict[tuple[str, str], list[tuple[int, int]]] = defaultdict(list)  # until their route is answered
    for event in at_home(events):
        name, values = event.name, event.values
        route = routes.get(values.get("route", 0)) or overdue.get(values.get("route", 0))
        key = (values.get("order", ""), values.get("venue", ""))
        if name == "routed":
            while routes and (next(iter(routes.values())).answered is not None or len(routes) > _WAITING):
                number, first = routes.popitem(last=False)
                if first.answered is None:
                    overdue[number] = first
                else:
                    yield first.row()
            routes[values["route"]] = Routed(_as_sent(event), values["qty"])
        elif name == "fill" and values["venue"] != event.market.home:
            fills[key].append((values["qty"], values["price"]))
        elif name == "answered" and route:
            route.answered = event.time
            route.fills = fills.pop(key, [])
            fills[key] = route.shed(route.qty)
        elif name == "returned" and route:
            route.reason = values["reason"]
            fills[key] = route.shed(route.qty - values["qty"]) + fills[key]
        elif name == "end":
            yield from (each.row() for each in [*overdue.values(), *routes.values()])
            for kept in (routes, overdue, fills):
                kept.clear()
        if not fills.get(key):
            fills.pop(key, None)


def _as_sent(event: HomeEvent) -> list[Cell]:
    values = event.values
    order = event.order(values["order"])
    owner = (
        [order.member, order.id, order.side, order.listing.symbol] if order else ["", values["order"], "", ""]
    )
    terms = [
        values["qty"],
        money(values["price"]),
        values["type"],
        values["venue"],
        values.get("broker") or "",
    ]
    return [*when(event.time), values["route"], *owner, *terms]


@report("date time venue status text")
def self_help_notices(events: Iterable[Recorded]) -> Rows:
    for name, time, _, values in events:
        if name == "self-help":
            yield [*when(time), values["venue"], values["status"], values.get("text") or ""]
