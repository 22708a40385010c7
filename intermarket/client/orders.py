"""An order in the words of the scenario language, as FIX fields."""

import re
from decimal import Decimal

Price = Decimal | float | int | str | None
Fields = dict[int, str]

_FLAGS: dict[str, Fields] = {
    "gtc": {59: "1"}, "opening": {59: "2"}, "ioc": {59: "3"}, "fok": {59: "4"}, "moc": {59: "7"},
    "iso": {18: "f"}, "no-route": {18: "h"}, "post-only": {18: "6"}, "aon": {18: "G"},
    "mpm": {40: "P", 18: "M", 111: "0"}, "soi": {40: "P", 18: "M", 111: "0", 7001: "Y"},
    "no-mpm": {7002: "Y"}, "its": {7004: "Y"}, "fee-exempt": {7005: "Y"}, "customer": {528: "A"},
    "minus": {54: "3"}, "plus": {54: "4"}, "short": {54: "5"}, "short-exempt": {54: "6"},
    "peg=primary": {40: "P", 18: "R"}, "peg=market": {40: "P", 18: "P"}, "peg=mid": {40: "P", 18: "M"},
    "stp=newest": {7003: "N"}, "stp=oldest": {7003: "O"}, "stp=both": {7003: "B"},
}  # fmt: skip
_VALUED = {"display": 111, "min": 110, "offset": 211, "stop": 99, "directed": 7006, "preferred": 7007}
_NUMBERS = (99, 110, 111, 211)
# A script's words that have no equal here.
_INSTEAD = {
    "until": "give 59=6 and 126=YYYYMMDD-HH:MM:SS, in UTC",
    "from": "give 168=YYYYMMDD-HH:MM:SS, in UTC",
    "venue": "log on to that venue",
}


def decimal_text(what: str, number: Price) -> str:
    """A float is rounded to the market's six places, so that 10.1 + 0.2 is 10.3."""
    if isinstance(number, float):
        number = f"{number:.6f}".rstrip("0").rstrip(".")
    text = f"{number:f}" if isinstance(number, Decimal) else str(number)
    if not re.fullmatch(r"-?([0-9]+\.?[0-9]*|\.[0-9]+)", text):
        raise ValueError(f"{what}: {text[:40]!r} is not a plain decimal number")
    return text


def order_fields(version: str, side: str, qty: int | str, symbol: str, price: Price, options: str) -> Fields:
    market = price is None or str(price).lower() == "market"
    chosen = _options(options)
    if 54 in chosen and (chosen[54] in ("1", "3")) != (side == "buy"):
        raise ValueError(f"these options are not for an order to {side}")
    market_type, limit_type = ("3", "4") if 99 in chosen else ("1", "2")  # with a stop price, or without
    kind = market_type if market else limit_type
    fields = {21: "1", 55: symbol, 54: "1" if side == "buy" else "2", 38: decimal_text("QTY", qty), 40: kind}
    if not market:
        fields[44] = decimal_text("PRICE", price)
    # 4.2 has neither OrderCapacity nor the TimeInForce "at the close".
    if version == "4.2" and chosen.get(528) == "A":
        chosen[47] = chosen.pop(528)
    if version == "4.2" and chosen.get(59) == "7" and market:
        del chosen[59]
        fields[40] = "5"
    return fields | chosen


def _options(words: str) -> Fields:
    fields: Fields = {}
    for word in words.split():
        for tag, value in _option(word).items():
            if tag == 18:
                value = " ".join(dict.fromkeys([*fields.get(18, "").split(), value]))
            elif fields.get(tag, value) != value:
                raise ValueError(f"the option {word} contradicts an earlier one")
            fields[tag] = value
    return fields


def _option(word: str) -> Fields:
    key, _, value = word.partition("=")
    key = key.lower()
    if word.lower() in _FLAGS:
        return _FLAGS[word.lower()]
    if value and key in _VALUED:
        return {_VALUED[key]: decimal_text(key, value) if _VALUED[key] in _NUMBERS else value}
    if key == "scale" and "@" in value:
        qty, _, step = value.partition("@")
        return {7008: decimal_text(key, qty), 7009: decimal_text(key, step)}
    if value and key.isascii() and key.isdigit():
        return {int(key): value}
    if key in _INSTEAD:
        raise ValueError(f"the option {key} is for scripts: over FIX, {_INSTEAD[key]}")
    known = ", ".join([*_FLAGS, *(f"{key}=..." for key in (*_VALUED, "scale"))])
    raise ValueError(f"unknown option {word[:40]!r}: use TAG=VALUE, or one of {known}")
