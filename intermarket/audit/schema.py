"""The keys that each event must have, and how their JSON becomes the values that a journal keeps."""

from collections.abc import Callable
from typing import Any

from intermarket.audit.units import read_price, read_time

Reader = Callable[[Any], Any]


def _text(value: Any) -> str:
    if not isinstance(value, str):
        raise TypeError
    return value


def _count(value: Any) -> int:
    if type(value) is float and value.is_integer():  # a data frame with gaps in a column saves it so
        return int(value)
    if type(value) is not int:
        raise TypeError
    return value


def _price(value: Any) -> int:
    return read_price(str(value) if type(value) in (int, float) else _text(value))


def _or_none(read: Reader) -> Reader:
    return lambda value: None if value is None else read(value)


def _scale(text: str) -> list[int]:
    qty, _, step = text.partition("@")
    return [int(qty), read_price(step)]


_OPTIONS: dict[str, Reader] = {
    "display": int, "min": int, "regen": int, "contra": int, "offset": read_price, "stop": read_price,
    "from": read_time, "until": read_time, "scale": _scale,
}  # fmt: skip


def _options(words: Any) -> dict[str, Any]:
    if not isinstance(words, list):
        raise TypeError
    options = {}
    for word in words:
        key, equals, text = _text(word).partition("=")
        options[key] = _OPTIONS.get(key, str)(text) if equals or key in _OPTIONS else True
    return options


def _words(words: Any) -> list[str]:
    if not isinstance(words, list):
        raise TypeError
    return [_text(word) for word in words]


_TEXT = (_text, "a string")
_COUNT = (_count, "a whole number")
_PRICE = (_price, 'a price such as "10.01"')
_PRICE_OR_NULL = (_or_none(_price), 'a price such as "10.01", or null')

# A key means the same in every event.
_KEYS: dict[str, tuple[Reader, str]] = {
    **dict.fromkeys(["order", "member", "symbol", "side", "id", "buy", "sell", "venue", "trade"], _TEXT),
    **dict.fromkeys(["exception", "aggressor", "type", "state", "status", "rulebook", "kind"], _TEXT),
    **dict.fromkeys(["reason", "text", "broker", "name", "role"], _TEXT),
    **dict.fromkeys(["qty", "display", "route", "lot", "bid-qty", "ask-qty", "old-qty", "level"], _COUNT),
    **dict.fromkeys(["price", "bid", "ask", "lower", "upper", "close", "tick"], _PRICE_OR_NULL),
    "amount": _PRICE,
    "keys": (_words, "a list of key=value words"),
    "options": (_options, "a list of order options"),
}

# The keys without which an event cannot be checked. Only those marked ? may be null.
_NEEDED = {
    "start": "venue",
    "listed": "symbol rulebook lot",
    "accepted": "order member symbol side qty price?",
    "rejected": "order reason",
    "cancel-rejected": "order reason",
    "cancel-pending": "order qty",
    "replaced": "order qty price?",
    "cancelled": "order qty reason",
    "rested": "order qty display price",
    "lifted": "order reason",
    "triggered": "order",
    "trade": "id symbol buy sell qty price exception aggressor",
    "fill": "order symbol qty price venue",
    "routed": "order venue type qty price route",
    "answered": "order venue route",
    "returned": "order venue qty route reason",
    "state": "symbol state",
    "bands": "symbol lower? upper?",
    "short-sale": "symbol status",
    "breaker": "symbol level",
    "print": "symbol qty price",
    "self-help": "venue status",
    "busted": "trade qty price",
    "adjusted": "trade qty price",
    "recorded": "symbol",
    "declared": "kind name keys",
    "appointment": "symbol member role",
    "regenerated": "order qty price",
    "rung": "order qty price",
    "flash": "order symbol qty price",
    "flash-ended": "order",
    "referred": "order",
    "link": "venue status",
    "auction": "id kind symbol order qty",
    "joined": "id order",
    "auction-ended": "id symbol order reason",
    "quote-lock": "symbol price",
    "directed": "order",
    "released": "order",
    "fee": "member kind amount trade symbol qty",
    "fill-adjusted": "order trade old-qty qty price",
    "firm": "symbol status",
    "rfq-response": "member symbol status",
    "away-quote": "venue symbol bid? bid-qty ask? ask-qty",
    "away-trade": "venue symbol qty price",
}
_NEEDS = {
    name: [(key.rstrip("?"), key.endswith("?")) for key in keys.split()] for name, keys in _NEEDED.items()
}


def convert(name: str, values: dict[str, Any]) -> None:
    """Change an event's JSON values in place. A ValueError says what is wrong with them."""
    for key, nullable in _NEEDS.get(name, ()):
        if values.get(key) is None and not (nullable and key in values):
            raise ValueError(f"the {name} event has no {key}")
    for key, value in values.items():
        if key in _KEYS and value is not None:
            read, wanted = _KEYS[key]
            try:
                values[key] = read(value)
            except (TypeError, ValueError):
                raise ValueError(f"{key} must be {wanted}, not {str(value)[:40]!r}") from None
