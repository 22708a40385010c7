"""Plays one script, and says what is wrong with the result."""

import gc
import traceback
from collections import Counter
from collections.abc import Iterator
from contextlib import closing
from itertools import zip_longest
from pathlib import Path
from typing import NamedTuple

from exchange.events import Row
from intermarket.audit import Auditor, Violation
from intermarket.config import Config
from intermarket.errors import InputError
from intermarket.journal.journal import Journal
from intermarket.journal.recovery import start_journal
from intermarket.scenario.records import EVENT_KEYS, as_text, record
from intermarket.scenario.runner import Audience, begin, play
from intermarket.scenario.scope import Scope
from intermarket.scenario.script import Script, parse
from intermarket.scenario.stage import Stage
from router.market import Market

HOME = Config().home


class Trial(NamedTuple):
    lines: list[str]  # those that could be played, so a script that `run` accepts
    events: Counter[str]
    fault: str = ""  # its kind, which shrinking must keep
    text: str = ""


def try_script(given: list[str]) -> Trial:
    """A line that names an order or a trade that does not exist is left out."""
    lines = list(given)
    try:
        rows, stage = _play(lines)
        events = Counter(row[0] for row in rows)
        for fault, text in _faults(lines, rows, stage):
            return Trial(lines, events, fault, text)
        return Trial(lines, events)
    except Exception as error:
        place = traceback.extract_tb(error.__traceback__)[-1]
        fault = "endless" if isinstance(error, TimeoutError) else f"{type(error).__name__} in {place.name}"
        return Trial(lines, Counter(), fault, "".join(traceback.format_exception(error, limit=-4)))
    finally:
        gc.unfreeze()  # a restart freezes what it has recovered


def _parse(lines: list[str]) -> Script:
    """Removes from `lines` each that names something unknown, or would turn the clock back."""
    while True:
        try:
            return parse("\n".join(lines), "simulation", Scope(HOME, 0, Path()))
        except InputError as error:
            if "there is no" not in error.cause and "cannot go back" not in error.cause:
                raise
            del lines[error.line - 1]


def _play(lines: list[str]) -> tuple[list[Row], Stage]:
    """Removes from `lines` each that could not be played."""
    script, audience = _parse(lines), Audience()
    rows: list[Row] = []
    unplayable = []
    with closing(Stage(Market(HOME, script.start), audience.on_note)) as stage:
        stage.witness.keep_only(())
        stage.listeners.append(rows.extend)
        if "restart" in lines:
            start_journal(stage, Journal(None), Config())
        begin(stage, ())
        for statement in script.statements:
            try:
                play(script._replace(statements=[statement]), stage, audience)
            except InputError as error:
                if "there is no" not in error.cause:
                    raise
                unplayable.append(statement.line)
    for number in reversed(unplayable):
        del lines[number - 1]
    return rows, stage


def _faults(lines: list[str], rows: list[Row], stage: Stage) -> Iterator[tuple[str, str]]:
    if "restart" in lines:
        unbroken, _ = _play([line for line in lines if line != "restart"])
        for row, expected in zip_longest(rows, unbroken):
            if row != expected and _words(row) != _words(expected):
                yield "restart", f"with the restart: {_words(row)}\nwithout it: {_words(expected)}"
    auditor = Auditor()
    for row in rows:
        auditor.see(row[0], row[1], row[2], dict(zip(EVENT_KEYS[row[0]], row[3:], strict=False)))
    auditor.finish()
    for violation in auditor.violations:
        if not _is_allowed(violation, auditor):
            yield violation.kind, str(violation)
    for name, venue in stage.market.venues.items():
        told = {id: order.leaves for id, order in auditor.market.orders[name].items() if order.leaves}
        held = {id: order.leaves for id, order in venue.orders.items() if order.leaves}
        for id in sorted(told.keys() | held.keys()):
            if told.get(id) != held.get(id):
                yield "leaves", f"{id} has {held.get(id, 0)} open, and its events leave {told.get(id, 0)}"


def _is_allowed(violation: Violation, auditor: Auditor) -> bool:
    """Random members break their own rules, and a symbol without order protection may trade through."""
    if violation.kind in ("iso-sweep", "early-endings"):
        return True
    return violation.kind == "trade-through" and not auditor.market.listing(HOME, violation.symbol).protects


def _words(row: Row | None) -> str:
    return "nothing more" if row is None else f"{as_text(record(row, HOME))} at {row[1]}"
