"""Prices in millionths of a dollar and times in nanoseconds, to and from text."""

import re
from datetime import UTC, datetime, timedelta
from decimal import Decimal
from functools import lru_cache
from zoneinfo import ZoneInfo

DOLLAR = 1_000_000
CENT = 10_000
SECOND = 1_000_000_000
MINUTE = 60 * SECOND
HOUR = 60 * MINUTE

_EASTERN = ZoneInfo("America/New_York")
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_PRICE = re.compile(r"(-?)([0-9]{1,24})(?:\.([0-9]{1,6})0*)?")
_DURATION = re.compile(r"([0-9]{1,12}\.?[0-9]{0,9}|\.[0-9]{1,9})(ns|us|ms|s|m|h)")
_UNITS = {"ns": 1, "us": 1_000, "ms": 1_000_000, "s": SECOND, "m": MINUTE, "h": HOUR}
_TIME_OF_DAY = re.compile(r"([0-9]{1,2}):([0-9]{2})(?::([0-9]{2})(?:\.([0-9]{1,9}))?)?")
_TIME = re.compile(r"([12].{18})(?:\.([0-9]{1,9}))?(Z|[+-][0-9:]{4,5})?")


@lru_cache(maxsize=4096)
def read_price(text: str) -> int:
    match = _PRICE.fullmatch(text)
    if match is None:
        raise ValueError("not a price")
    price = int(match[2]) * DOLLAR + int((match[3] or "").ljust(6, "0"))
    return -price if match[1] else price


def dollars(price: int | None) -> str:
    if price is None:
        return "-"
    whole, fraction = divmod(abs(price), DOLLAR)
    return f"{'-' if price < 0 else ''}{whole}.{f'{fraction:06d}'.rstrip('0'):0<2}"


def read_duration(text: str) -> int:
    """As in a declaration. `off` and its like are 0."""
    match = _DURATION.fullmatch(text.lower())
    return int(Decimal(match[1]) * _UNITS[match[2]]) if match else 0


def read_time_of_day(text: str) -> int:
    """As in a declaration, such as 9:30 or 09:30:00.250. Anything else is 0."""
    match = _TIME_OF_DAY.fullmatch(text)
    if match is None:
        return 0
    seconds = int(match[1]) * 3600 + int(match[2]) * 60 + int(match[3] or 0)
    return seconds * SECOND + int((match[4] or "").ljust(9, "0"))


def read_time(text: str) -> int:
    """ISO 8601. Without an offset it is US Eastern."""
    match = _TIME.fullmatch(text)
    if match is None:
        raise ValueError("not a time")
    return _second(match[1], match[3] or "") + int((match[2] or "").ljust(9, "0"))


@lru_cache(maxsize=64)
def _second(wall: str, offset: str) -> int:
    moment = datetime.fromisoformat(wall + offset)
    return (moment.replace(tzinfo=moment.tzinfo or _EASTERN) - _EPOCH) // timedelta(seconds=1) * SECOND


@lru_cache(maxsize=64)
def _wall(second: int) -> str:
    return (_EPOCH + timedelta(seconds=second)).astimezone(_EASTERN).isoformat()


def day_of(time: int) -> str:
    return _wall(time // SECOND)[:10]


def time_of_day(time: int) -> int:
    return read_time_of_day(clock_time(time))


def clock_time(time: int) -> str:
    return f"{_wall(time // SECOND)[11:19]}.{f'{time % SECOND:09d}'.removesuffix('000')}"


def iso_time(time: int) -> str:
    return f"{day_of(time)}T{clock_time(time)}{_wall(time // SECOND)[19:]}"


def as_good(buy: bool, price: int, limit: int | None) -> bool:
    """Whether `price` suits a buyer, or a seller, with this limit. None is no limit."""
    return limit is None or (price <= limit if buy else price >= limit)
