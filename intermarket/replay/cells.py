"""Numbers as statistics packages and spreadsheets write them, and a cache for what cells mean."""

import re
from collections.abc import Callable
from decimal import Decimal
from typing import TypeVar

MISSING = frozenset({"", ".", "NA", "N/A", "NAN", "NULL", "NONE", "<NA>", "\\N"})
CACHE_SIZE = 20_000

_NUMBER = re.compile(r"\+?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:E[+-]?[0-9]{1,2})?")
_GROUPED = re.compile(r"[1-9][0-9]{0,2}(?:,[0-9]{3})+(?:\.[0-9]*)?")
_ONE_GROUP = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_LARGEST = 10**12

K = TypeVar("K")
V = TypeVar("V")


class Cache(dict[K, V]):
    """Computes what it lacks, and starts again when it is full."""

    def __init__(self, compute: Callable[[K], V]) -> None:
        self._compute = compute

    def __missing__(self, key: K) -> V:
        if len(self) >= CACHE_SIZE:
            self.clear()
        value = self[key] = self._compute(key)
        return value


def clean(cell: str) -> str:
    return cell.strip().upper()


def parse_number(cell: str, what: str, separator: str) -> Decimal:
    """Read a `price` or a `size`. A missing one is zero."""
    text = clean(cell)
    if text in MISSING:
        return Decimal(0)
    text = text.removeprefix("$")
    if _ONE_GROUP.fullmatch(text) and _is_ambiguous(text, what, separator):
        raise ValueError(f"the {what} {cell!r} is ambiguous: write it with no thousands separator")
    if _GROUPED.fullmatch(text) and (separator != ";" or "." in text):
        text = text.replace(",", "")
    text = text.replace(",", ".")
    if not _NUMBER.fullmatch(text):
        raise ValueError(f"the {what} {cell[:40]!r} is not a number of zero or more")
    number = Decimal(text)
    if number >= _LARGEST:
        raise ValueError(f"the {what} {cell[:40]!r} is too large")
    return number


def _is_ambiguous(text: str, what: str, separator: str) -> bool:
    """Whether the mark in 1,234 or 1.234 may group thousands as well as begin a fraction."""
    decimal_comma = separator == ";"  # semicolons come from places that write one
    if what == "size":
        return decimal_comma and not text.endswith(".000")
    return not decimal_comma and "," in text
