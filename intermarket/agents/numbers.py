"""Readers of the values that only agents take."""

import re
from collections.abc import Callable

from exchange.units import DOLLAR, MILLISECOND, SECOND, parse_price
from intermarket.settings import values

size = values.between(1, 1_000_000)


def percent(text: str) -> float:
    match = re.fullmatch(r"([0-9]{1,3}(?:\.[0-9]{1,9})?)%?", text)
    if match is None or float(match[1]) > 100:
        raise ValueError(f"{values.quoted(text)} is not a percentage from 0 to 100")
    return float(match[1])


def amount(text: str) -> float:
    """Dollars as a float: it feeds an estimate, and is rounded to a tick before it is a price."""
    if (price := parse_price(text)) < 0:
        raise ValueError(f"{text} must not be below zero")
    return price / DOLLAR


def interval(text: str) -> int:
    if (length := values.duration(text)) < MILLISECOND:
        raise ValueError(f"{text} is shorter than the least, 1ms")
    return length


def seconds(text: str) -> float:
    return interval(text) / SECOND


def up_to(most: int) -> Callable[[str], int]:
    def read(text: str) -> int:
        if (length := values.duration(text)) > most:
            raise ValueError(f"{text} is longer than the most, {most // SECOND}s")
        return length

    return read
