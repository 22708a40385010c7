"""Readers of the values that people write. Each raises a ValueError that says what would be right."""

import re
from collections.abc import Callable, Iterable
from datetime import date
from typing import TypeVar

from exchange.units import HOUR, MICROSECOND, MILLISECOND, MINUTE, SECOND, parse_price

T = TypeVar("T")

MAX_NAME = 64
MAX_DURATION = 366 * 24 * HOUR
FIRST_YEAR, LAST_YEAR = 1971, 2090

_UNITS = {"ns": 1, "us": MICROSECOND, "ms": MILLISECOND, "s": SECOND, "m": MINUTE, "h": HOUR}
_DURATION = re.compile(r"([0-9]{1,18})(?:\.([0-9]{1,9}))?(ns|us|ms|s|m|h)")
_INTEGER = re.compile(r"([+-]?[0-9]{1,30})(?:\.0*)?")
_TIME = re.compile(r"([01]?[0-9]|2[0-3]):([0-5][0-9])(?::([0-5][0-9])(?:\.([0-9]{1,9}))?)?")
_DATE = re.compile(r"([0-9]{4})-?([0-9]{2})-?([0-9]{2})")
_TRUTH = {"yes": True, "true": True, "on": True, "no": False, "false": False, "off": False}


def quoted(text: str) -> str:
    return repr(text if len(text) <= 40 else text[:40] + "...")


def unknown(what: str, word: str, known: Iterable[str]) -> ValueError:
    from difflib import get_close_matches

    by_case = {each.lower(): each for each in known}
    if near := get_close_matches(word[:MAX_NAME].lower(), by_case, 1):
        return ValueError(f"unknown {what} {quoted(word)}: did you mean {by_case[near[0]]!r}?")
    choices = f": use one of {', '.join(by_case.values())}" if 0 < len(by_case) <= 40 else ""
    return ValueError(f"unknown {what} {quoted(word)}{choices}")


def name(text: str) -> str:
    """Brackets are kept for the market's own participants, such as (house)."""
    if not (0 < len(text) <= MAX_NAME and text.isprintable()) or re.search(r"^\(|[\s=,]", text):
        raise ValueError(
            f"{quoted(text)} is not a name: use 1 to {MAX_NAME} characters, "
            "with no space, comma, = or opening bracket"
        )
    return text


def optional_name(text: str) -> str:
    """For a key whose default the manual gives as none."""
    if text == "none":
        raise ValueError("for none, leave the key out")
    return name(text)


def integer(text: str) -> int:
    match = _INTEGER.fullmatch(text)
    if match is None:
        raise ValueError(f"{quoted(text)} is not a whole number")
    return int(match[1])


def between(low: int, high: int) -> Callable[[str], int]:
    def read(text: str) -> int:
        if not low <= (number := integer(text)) <= high:
            raise ValueError(f"{number} is not from {low:,} to {high:,}")
        return number

    return read


count = between(1, 1_000_000_000)


def positive_price(text: str) -> int:
    if (price := parse_price(text)) <= 0:
        raise ValueError(f"the price {text} must be above zero")
    return price


def qty_at_price(text: str) -> tuple[int, int]:
    qty, at, price = text.partition("@")
    if not at:
        raise ValueError(f"{quoted(text)} is not QTY@PRICE, as in 100@10.01")
    return integer(qty), parse_price(price)


def percent(text: str) -> int:
    return between(0, 100)(text.removesuffix("%"))


def duration(text: str) -> int:
    match = _DURATION.fullmatch("0s" if text == "0" else text.lower())
    if match is None:
        raise ValueError(
            f"{quoted(text)} is not a duration: write a number and us, ms, s, m or h, as in 250ms"
        )
    unit, fraction = _UNITS[match[3]], match[2] or "0"
    length: int = int(match[1]) * unit + int(fraction) * unit // 10 ** len(fraction)
    if length > MAX_DURATION:
        raise ValueError(f"{text} is longer than a year")
    return length


def time_of_day(text: str) -> int:
    match = _TIME.fullmatch(text)
    if match is None:
        raise ValueError(f"{quoted(text)} is not a time: write it as 09:30:00 or 09:30:00.250")
    whole = int(match[1]) * HOUR + int(match[2]) * MINUTE + int(match[3] or 0) * SECOND
    return whole + int((match[4] or "").ljust(9, "0"))


def day(text: str) -> date:
    if (match := _DATE.fullmatch(text)) and FIRST_YEAR <= int(match[1]) <= LAST_YEAR:
        try:
            return date(int(match[1]), int(match[2]), int(match[3]))
        except ValueError:
            pass
    raise ValueError(f"{quoted(text)} is not a date from {FIRST_YEAR} to {LAST_YEAR}: write it as 2006-10-02")


def yes_no(text: str) -> bool:
    if text.lower() not in _TRUTH:
        raise ValueError(f"{quoted(text)} is neither yes nor no")
    return _TRUTH[text.lower()]


def is_no(text: str) -> bool:
    """For a key that takes a value, or is switched off."""
    return _TRUTH.get(text.lower()) is False


def one_of(*words: str) -> Callable[[str], str]:
    def read(text: str) -> str:
        if text.lower() not in words:
            raise ValueError(f"{quoted(text)} is not one of {', '.join(words)}")
        return text.lower()

    return read


def list_of(read: Callable[[str], T]) -> Callable[[str], tuple[T, ...]]:
    return lambda text: tuple(read(item.strip()) for item in text.split(",") if item.strip())
