"""Recorded runs, and ways to spoil them."""

import json

from intermarket.audit import audit, read_events
from tests.support.scripts import play

SWEEP = (
    "symbol XYZ; away EAST XYZ 100@9.98 200@10.01; sell S1 BETA 500 XYZ 10.02; buy B1 ALPHA 600 XYZ 10.02;"
    "wait 5ms; bust T1"
)


def record(script):
    """The events as `run --json` prints them. A `;` stands for a line's end."""
    return json.loads(json.dumps(play(script.replace(";", "\n")).events))


def save(events, path):
    path.write_text("".join(json.dumps(event) + "\n" for event in events))
    return path


def violations(events, folder):
    return list(audit(read_events(save(events, folder / "run.jsonl"))))


def _matches(event, name, where):
    return event["event"] == name and all(event.get(key) == value for key, value in where.items())


def change(name, where=None, **values):
    """Give the last such event other values."""

    def spoil(events):
        [event for event in events if _matches(event, name, where or {})][-1].update(values)

    return spoil


def drop(name, **where):
    def spoil(events):
        events.remove([event for event in events if _matches(event, name, where)][-1])

    return spoil


def insert(before, where=None, **event):
    def spoil(events):
        at = next(index for index, each in enumerate(events) if _matches(each, before, where or {}))
        events.insert(at, {"time": events[at]["time"], **event})

    return spoil


def retrade(id, **values):
    """Change a trade together with its fills, so that the shares still add up."""

    def spoil(events):
        at = next(index for index, each in enumerate(events) if _matches(each, "trade", {"id": id}))
        trade = events[at]
        renamed = {trade[side]: values.get(side, trade[side]) for side in ("buy", "sell")}
        trade.update(values)
        for fill in events[at + 1 : at + 3]:
            fill.update(order=renamed[fill["order"]], qty=trade["qty"], price=trade["price"])

    return spoil


def options(order, *words):
    return change("accepted", {"order": order}, options=list(words))
