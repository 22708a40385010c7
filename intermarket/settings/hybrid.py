"""The keys of option series, classes and strategies, and the configurations that the filings forbid."""

import re
from collections.abc import Callable
from typing import Any

from exchange.cboe.scheme import BY_COMPETITION, METHODS
from exchange.hybrid.osi import MAX_STRIKE, STRIKE_STEP, monthly_expiry
from exchange.hybrid.spec import ORIGINS, SHAPES, SeriesSpec
from exchange.units import MINUTE, SECOND, format_price, parse_price
from intermarket.settings import values
from intermarket.settings.cboe import CBOE_KEYS, check_cboe
from intermarket.settings.keys import BadKey, KeyTable, python_name

_MONTH = re.compile(r"([0-9]{4})-?([0-9]{2})")
_FOR_STOCKS = ("luld", "short-sale-rule", "breaker")


def strike(text: str) -> int:
    price = values.positive_price(text)
    if price > MAX_STRIKE or price % STRIKE_STEP:
        raise ValueError(f"a strike has at most three decimals, and is at most {format_price(MAX_STRIKE)}")
    return price


def expiry(text: str) -> str:
    """A day, or a month, which stands for its monthly expiry."""
    if month := _MONTH.fullmatch(text):
        first = values.day(f"{month[1]}-{month[2]}-01")
        return monthly_expiry(first.year, first.month)
    return values.day(text).isoformat()


def _at_most(limit: int, rule: str) -> Callable[[str], int]:
    def read(text: str) -> int:
        length = 0 if values.is_no(text) else values.duration(text)
        if length > limit:
            raise ValueError(f"it lasts at most {limit // SECOND}s{rule}")
        return length

    return read


def _fee(text: str) -> int:
    if (rate := parse_price(text)) < 0:
        raise ValueError("a fee cannot be negative")
    return rate


def _cross_entitlement(text: str) -> int:
    if text.removesuffix("%") not in ("20", "40"):
        raise ValueError("the broker's entitlement is 20% or 40% (CBOE Rule 6.74(d))")
    return int(text.removesuffix("%"))


# A strategy takes these from its first option leg, unless it has its own.
COMPLEX_KEYS: KeyTable = {
    "coa": _at_most(3 * SECOND, " (CBOE Rule 6.53C(d)(iii))"),
    "coa-ticks": values.between(0, 1_000_000),
    "coa-min": values.count,
    "exposure": values.yes_no,
}
SERIES_TERMS: KeyTable = {
    "underlying": values.name,
    "type": values.one_of("call", "put"),
    "strike": strike,
    "expiry": expiry,
}
HYBRID_KEYS: KeyTable = {
    **CBOE_KEYS,
    **SERIES_TERMS,
    **COMPLEX_KEYS,
    "allocation": values.one_of(*METHODS),
    "index": values.yes_no,
    "sal": _at_most(2 * SECOND, " (CBOE Rule 6.13A)"),
    "sal-origins": values.list_of(values.one_of(*ORIGINS)),
    "quote-lock": _at_most(MINUTE, ""),
    "cross-entitlement": _cross_entitlement,
    "cross-min": values.count,
    "marketing-fee": _fee,
    "coa-types": values.list_of(values.one_of(*SHAPES)),
}


def series_spec(name: str, **given: Any) -> SeriesSpec:
    """A series opens as a primary market does, wherever its underlying is listed."""
    defaults: dict[str, Any] = {"lot": 1, "allocation": "pro-rata", "entitlement": BY_COMPETITION}
    return SeriesSpec(name, **({**defaults, **given, "primary": ""}))


def check_series(spec: SeriesSpec) -> None:
    check_cboe(spec)
    for key in _FOR_STOCKS:
        if getattr(spec, python_name(key)):
            raise BadKey(key, f"{key} is a rule for stocks, and {spec.name} is an option series")
