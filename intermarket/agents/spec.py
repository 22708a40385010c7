"""What a declaration says about an agent."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from exchange.units import MICROSECOND, MILLISECOND, SECOND
from intermarket.agents import numbers, traders
from intermarket.agents.agent import Agent
from intermarket.agents.fundamental import MAX_NEWS
from intermarket.agents.options_maker import OptionsMaker
from intermarket.agents.tape import MAX_DELAY
from intermarket.agents.userclass import blame, load_class
from intermarket.settings import values
from intermarket.settings.keys import BadKey, Keys, KeyTable, python_name, read_known, refuse_unknown


class Trader(NamedTuple):
    make: type[Agent]
    everywhere: bool = False  # its venues by default: all, or home alone
    news: int | None = None
    file: Path | None = None


TRADERS = {
    "maker": Trader(traders.Maker, news=SECOND),
    "noise": Trader(traders.NoiseTrader),
    "informed": Trader(traders.InformedTrader, everywhere=True, news=0),
    "arbitrageur": Trader(traders.Arbitrageur, everywhere=True),
    "options-maker": Trader(OptionsMaker, news=SECOND),
}


def _delay(text: str) -> tuple[str, int]:
    """A delay of nothing would let two agents answer each other for ever in one instant."""
    venue, _, length = text.rpartition(":")
    return venue, max(numbers.up_to(MAX_DELAY)(length), MICROSECOND)


_KEYS: KeyTable = {
    "kind": values.one_of(*TRADERS),
    "class": str,
    "symbols": values.list_of(values.name),
    "venues": values.list_of(values.name),
    "delay": values.list_of(_delay),
    "news": numbers.up_to(MAX_NEWS),
    "seed": values.integer,
    "active": values.yes_no,
}


@dataclass(frozen=True)
class AgentSpec:
    name: str
    keys: Keys
    trader: Trader
    symbols: tuple[str, ...]
    venues: tuple[str, ...]
    delay: int
    delays: dict[str, int]
    news: int | None
    seed: int
    active: bool
    settings: dict[str, Any]

    def delay_to(self, venue: str) -> int:
        return self.delays.get(venue, self.delay)


def agent_spec(name: str, keys: Keys) -> AgentSpec:
    given = read_known(keys, _KEYS)
    if ("kind" in given) == ("class" in given):
        raise ValueError(f"an agent needs one of kind={'|'.join(TRADERS)} and class=FILE.py:CLASS")
    trader = TRADERS[given["kind"]] if "kind" in given else _users_trader(given["class"])
    if "latency" in keys and "latency" not in trader.make.keys:
        raise BadKey("latency", "latency is a key of a venue's link: an agent has delay=")
    refuse_unknown(keys, _KEYS, trader.make.keys)
    if not given.get("symbols"):
        raise ValueError("an agent needs symbols=SYMBOL,...")
    delays = dict(given.get("delay", ()))
    return AgentSpec(
        name,
        keys,
        trader,
        symbols=tuple(dict.fromkeys(given["symbols"])),
        venues=given.get("venues", ()),
        delay=delays.pop("", MILLISECOND),
        delays=delays,
        news=given.get("news", trader.news),
        seed=given.get("seed", 0),
        active=given.get("active", True),
        settings=_settings(keys, trader),
    )


def _settings(keys: Keys, trader: Trader) -> dict[str, Any]:
    """The values of the class's own keys. A user's readers may raise anything."""
    table = trader.make.keys
    try:
        return read_known(keys, table)
    except BadKey:
        raise
    except ArithmeticError:  # how Decimal refuses text
        raise ValueError(f"one of {', '.join(key for key in keys if key in table)} is not a number") from None
    except Exception as error:
        raise blame(error, trader.file, "the reader of a key") from None


def _users_trader(text: str) -> Trader:
    file, _, name = text.rpartition(":")
    try:
        make = load_class(Path(file), name)
        _check_keys(make)
    except ValueError as error:
        raise BadKey("class", f"class: {error}") from None
    return Trader(make, everywhere=True, file=Path(file))


def _check_keys(make: type[Agent]) -> None:
    table: object = make.keys
    if not isinstance(table, Mapping) or not all(
        isinstance(k, str) and callable(v) for k, v in table.items()
    ):
        raise ValueError(f'{make.__name__}.keys maps each key to what reads its text, as in {{"size": int}}')
    for key in table:
        if key in _KEYS or python_name(key) in {*dir(Agent), *Agent.__annotations__}:
            raise ValueError(f"{make.__name__}.keys has {key!r}, which every agent has: choose another name")
