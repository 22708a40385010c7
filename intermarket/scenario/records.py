"""Events as users see them: named keys, prices as decimals, times in US Eastern."""

from functools import lru_cache
from typing import Any, NamedTuple

from exchange import eastern
from exchange.events import KEYS, Row
from exchange.units import SECOND, format_price
from intermarket.scenario.options import option_words

PRICE_KEYS = frozenset({"price", "bid", "ask", "amount", "tick", "close", "lower", "upper"})
NUMBER_KEYS = frozenset(
    {
        "qty",
        "old-qty",
        "display",
        "route",
        "lot",
        "bid-qty",
        "ask-qty",
        "luld",
        "level",
        "percent",
        "required",
    }
)
SWITCH_KEYS = frozenset({"short-sale-rule", "order-protection"})
ORDER_KEYS = frozenset({"order", "buy", "sell"})
# Their values are users' own, so letter case counts. Any other value is a keyword.
NAME_KEYS = ORDER_KEYS | {"member", "symbol", "venue", "name", "primary", "broker", "clearing-firm"}

# The program's own events, beside the market's. `start` begins each run's output.
EVENT_KEYS: dict[str, tuple[str, ...]] = {**KEYS, "start": ("venue",), "declared": ("kind", "name", "keys")}


class Record(NamedTuple):
    name: str
    time: int
    values: dict[str, Any]


def away_name(name: str) -> str:
    """`away-trade` is a trade's report on the feed, so the trade itself has another name."""
    return "away-match" if name == "trade" else "away-" + name


def name_of(row: Row, home: str) -> str:
    name: str = row[0]
    return name if row[2] == home else away_name(name)


def keys_by_name() -> dict[str, tuple[str, ...]]:
    """Of every event that an `expect` may name. Only an away venue has a `print`."""
    away = {away_name(name): (*keys, "venue") for name, keys in KEYS.items() if "away-" not in name}
    return away | {name: keys for name, keys in EVENT_KEYS.items() if name != "print"}


def record(row: Row, home: str) -> Record:
    values = dict(zip(EVENT_KEYS[row[0]], row[3:], strict=False))
    if "options" in values:
        values["options"] = option_words(values["options"])
        if not values["options"]:
            del values["options"]
    if "legs" in values and not values["legs"]:
        del values["legs"]
    if values.get("primary") == "":
        values["primary"] = None
    if row[2] != home:
        values.setdefault("venue", row[2])
    return Record(name_of(row, home), row[1], values)


def as_json(event: Record) -> dict[str, Any]:
    shown: dict[str, Any] = {"event": event.name, "time": iso_time(event.time)}
    for key, value in event.values.items():
        shown[key] = format_price(value) if key in PRICE_KEYS and value is not None else value
    return shown


def as_text(event: Record) -> str:
    """The event in the words of an `expect`."""
    return " ".join([event.name, *(f"{key}={value_text(key, value)}" for key, value in event.values.items())])


def value_text(key: str, value: Any) -> str:
    if value is None:
        return "market" if key == "price" else "-"
    if key in PRICE_KEYS:
        return format_price(value)
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, list | tuple):
        return ",".join(map(str, value))
    text = str(value)
    return text if text.isprintable() and " " not in text else repr(text)


def iso_time(time: int) -> str:
    wall, offset = _wall(time // SECOND)
    return f"{wall}.{_fraction(time)}{offset}"


def clock_time(time: int) -> str:
    return f"{_wall(time // SECOND)[0][11:]}.{_fraction(time)}"


def _fraction(time: int) -> str:
    return f"{time % SECOND:09d}".removesuffix("000")


@lru_cache(maxsize=16)
def _wall(second: int) -> tuple[str, str]:
    text = eastern.local(second * SECOND).isoformat()
    return text[:19], text[19:]
