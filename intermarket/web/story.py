"""One order's story, from the latest events. `audit --explain` tells it from the whole journal."""

from collections.abc import Callable
from typing import Any

from exchange.events import Row
from intermarket.audit import citations
from intermarket.scenario.recent import Recent
from intermarket.scenario.records import Record, as_json, as_text, iso_time, record
from intermarket.web.search import newest
from intermarket.web.views import Step

MAX_STEPS = 500
_CORRECTIONS = ("busted", "adjusted")


async def story_of(id: str, symbol: str, venue: str, recent: Recent) -> tuple[list[Step], bool]:
    """The steps, and whether they go back to the order's arrival."""

    def concerns(row: Row) -> bool:
        return row[2] == venue and (id in row or row[0] in _CORRECTIONS)

    rows = await newest(
        recent.after(0), concerns, 4 * MAX_STEPS, lambda row: row[0] == "accepted" and row[3] == id
    )
    events = [event for row in rows if _is_about(event := record(row, venue), id)]
    start = _arrival(events)
    if start is not None:
        del events[start + 1 :]
    events.reverse()
    trades = {event.values["id"] for event in events if event.name == "trade"}
    steps = [_step(event, id, symbol) for event in events if _is_told(event, venue, trades)]
    return steps[-MAX_STEPS:], start is not None and len(steps) <= MAX_STEPS


def _is_about(event: Record, id: str) -> bool:
    return event.name in _CORRECTIONS or id in map(event.values.get, ("order", "buy", "sell"))


def _arrival(newest_first: list[Record]) -> int | None:
    """An ID may have been used before, and refused as a duplicate since."""
    for index, event in enumerate(newest_first):
        if event.name == "accepted" or (
            event.name == "rejected" and event.values["reason"] != "duplicate-id"
        ):
            return index
    return None


def _is_told(event: Record, venue: str, trades: set[str]) -> bool:
    """Not the corrections of other orders' trades, nor what only repeats a `trade` or ends a route."""
    if event.name in _CORRECTIONS:
        return event.values["trade"] in trades
    return not (event.name == "answered" or (event.name == "fill" and event.values["venue"] == venue))


def _step(event: Record, id: str, symbol: str) -> Step:
    values = as_json(event)
    if event.name == "trade":
        bought = values["buy"] == id
        values["deed"], values["contra"] = (
            ("Bought", f"from {values['sell']}") if bought else ("Sold", f"to {values['buy']}")
        )
        if values["symbol"] != symbol:  # a leg of a strategy
            values["deed"] = f"{values['symbol']} leg: {values['deed'].lower()}"
    if event.name in _TELLERS:
        text, rule = _TELLERS[event.name](values)
    else:
        others = {key: value for key, value in event.values.items() if key not in ("order", "symbol")}
        text, rule = as_text(event._replace(values=others)), citations.EVENTS.get(event.name, "")
    return Step(iso_time(event.time), event.name, text[0].upper() + text[1:], rule)


def _qty_at(values: dict[str, Any]) -> str:
    return f"{values['qty']:,} at {values['price'] or 'market'}"


def _terms(values: dict[str, Any]) -> str:
    return " ".join([_qty_at(values), *values.get("options", ())])


def _trade(values: dict[str, Any]) -> tuple[str, str]:
    text, exception = (
        f"{values['deed']} {_qty_at(values)} {values['contra']} ({values['id']})",
        values["exception"],
    )
    if exception == "none":
        return text, ""
    return f"{text}, under the {exception} exception", citations.EXCEPTIONS.get(exception, "")


def _rule(rules: dict[str, str], values: dict[str, Any]) -> str:
    return rules.get(values["reason"], rules[""])


_TELLERS: dict[str, Callable[[dict[str, Any]], tuple[str, str]]] = {
    "accepted": lambda v: (f"Accepted: {v['side']} {_terms(v)}", ""),
    "replaced": lambda v: (f"Replaced: now {_terms(v)}", ""),
    "rejected": lambda v: (f"Rejected ({v['reason']})", v["text"]),
    "cancel-rejected": lambda v: (f"A cancel or replace was refused ({v['reason']})", v["text"]),
    "trade": _trade,
    "routed": lambda v: (
        f"Routed {_qty_at(v)} to {v['venue']} as an {v['type'].upper()}",
        citations.ROUTES.get(v["type"], ""),
    ),
    "fill": lambda v: (f"Filled {_qty_at(v)} on {v['venue']}", ""),
    "returned": lambda v: (
        f"{v['venue']} returned {v['qty']:,} ({v['reason']})",
        _rule(citations.RETURNS, v),
    ),
    "rested": lambda v: (
        f"Rests in the book: {_qty_at(v)}"
        + (f", showing {v['display']:,}" if v["display"] != v["qty"] else ""),
        "",
    ),
    "lifted": lambda v: (f"Left the book ({v['reason']})", _rule(citations.LIFTS, v)),
    "cancelled": lambda v: (f"Cancelled {v['qty']:,} ({v['reason']})", _rule(citations.CANCELS, v)),
    "flash": lambda v: (f"Flashed to members: {_qty_at(v)}", citations.EVENTS.get("flash", "")),
    "flash-ended": lambda v: ("The flash ended", citations.EVENTS.get("flash-ended", "")),
    "auction": lambda v: (
        f"Auction {v['id']} ({v['kind'].upper()}) began for {_qty_at(v) if v.get('price') else v['qty']}",
        citations.EVENTS.get("auction", ""),
    ),
    "auction-ended": lambda v: (f"Auction {v['id']} ended ({v['reason']})", ""),
    "busted": lambda v: (f"{v['trade']} was busted", citations.EVENTS.get("busted", "")),
    "adjusted": lambda v: (
        f"{v['trade']} was adjusted to {_qty_at(v)}",
        citations.EVENTS.get("adjusted", ""),
    ),
}
