"""`expect EVENT` and `expect no EVENT`."""

from collections.abc import Callable
from functools import partial
from typing import Any

from exchange.units import parse_price
from intermarket.scenario import records
from intermarket.scenario.expect_state import STATES
from intermarket.scenario.line import Line
from intermarket.scenario.records import Record, as_text, clock_time
from intermarket.scenario.scope import Scope, unknown_order
from intermarket.scenario.stage import Stage
from intermarket.scenario.statement import Expectation, Syntax
from intermarket.scenario.witness import differences
from intermarket.settings import values
from intermarket.settings.keys import KeyTable, python_name, read_keys, read_known

_SHOWN = 5  # events in a failure
_KEYS = records.keys_by_name()
_FIXED_WORDS: KeyTable = {
    "side": values.one_of("buy", "sell", "-"),
    "aggressor": values.one_of("buy", "sell", "none"),
    "type": values.one_of("iso", "ioc"),
    "state": values.one_of("pre-open", "opening", "trading", "halted", "closed"),
    "exception": values.one_of(
        "none", "opening", "iso", "crossed", "self-help", "sweep", "odd-lot", "stopped"
    ),
}


def _expect(line: Line) -> Expectation:
    name = line.word("EVENT").lower()
    if name in STATES:
        return STATES[name](line)
    absent = name == "no"
    if absent:
        name = line.word("EVENT").lower()
    if name not in _KEYS:
        raise values.unknown("event", name, [*_KEYS, *(() if absent else STATES)])
    keys = line.keys()
    read = read_keys(keys, {key: _reader(name, key, line.scope) for key in _KEYS[name]})
    wanted = {key: read[python_name(key)] for key in keys}
    if absent:  # or a typing mistake would hold for ever
        read_known(keys, _FIXED_WORDS)
    line.scope.expected.add(name)
    return Expectation(partial(_none if absent else _claim, name, wanted), not absent)


def _reader(event: str, key: str, scope: Scope) -> Callable[[str], Any]:
    if key in records.PRICE_KEYS:
        return lambda text: None if text.lower() in ("market", "-") else parse_price(text)
    if key in records.NUMBER_KEYS:
        return values.integer
    if key in records.SWITCH_KEYS:
        return values.yes_no
    if key in records.ORDER_KEYS:
        return partial(_party, event in ("fill", "away-fill") or key != "order", scope)
    return str


def _party(of_trade: bool, scope: Scope, text: str) -> str:
    """A party to a trade may be a member with no order, or one of the market's own participants."""
    if scope.has_order(text) or scope.may_get_order(text):
        return text
    if of_trade and (text.startswith("(") or scope.has_member(text)):
        return text
    raise unknown_order(text)


def _claim(name: str, wanted: dict[str, Any], stage: Stage) -> str:
    witness = stage.witness
    if event := witness.find(name, wanted):
        witness.claim(event)
        return ""
    nearest = list(reversed(witness.unclaimed(name)))
    nearest.sort(key=lambda event: len(differences(event, wanted)))
    if nearest:
        shown = [
            f"{_show(event)}   <- differs in {', '.join(differences(event, wanted))}"
            for event in nearest[:_SHOWN]
        ]
        return "\n".join([f"no unclaimed {name} event has these values. The nearest:", *shown])
    latest = [_show(event) for event in witness.latest()[-2 * _SHOWN :]]
    return "\n".join([f"there is no unclaimed {name} event. The latest events:", *latest])


def _none(name: str, wanted: dict[str, Any], stage: Stage) -> str:
    event = stage.witness.find(name, wanted)
    return "" if event is None else f"but there is one:\n{_show(event)}"


def _show(event: Record) -> str:
    return f"  {clock_time(event.time)} {as_text(event)}"


SYNTAX: dict[str, Syntax] = {"expect": Syntax("expect [no] EVENT [key=value ...]", _expect)}
