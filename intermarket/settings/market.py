"""The keys of symbols, members and venues that the trading rules read."""

from collections.abc import Callable
from typing import Any, NamedTuple

from exchange.spec import MemberSpec, SymbolSpec
from exchange.stoc.spec import StocSpec
from exchange.ticks import round_lot
from intermarket.settings import values
from intermarket.settings.cboe import STOC_KEYS, check_stoc
from intermarket.settings.hybrid import HYBRID_KEYS, check_series, series_spec
from intermarket.settings.keys import BadKey, Keys, KeyTable, read_keys, read_known
from router.calendar import hours_of
from router.spec import VenueSpec


def _lot(text: str) -> int:
    """0 stands for auto."""
    return 0 if text.lower() == "auto" else values.count(text)


def _tier(text: str) -> int:
    return 0 if values.is_no(text) else int(values.one_of("1", "2")(text))


class Settings(NamedTuple):
    """A rulebook's own keys, the spec that holds them, and a check that raises BadKey."""

    keys: KeyTable
    spec: Callable[..., SymbolSpec]
    check: Callable[[Any], None]


RULEBOOKS = {
    "ise": Settings({}, SymbolSpec, lambda spec: None),
    "stoc": Settings(STOC_KEYS, StocSpec, check_stoc),
    "hybrid": Settings(HYBRID_KEYS, series_spec, check_series),
}
SYMBOL_KEYS: KeyTable = {
    "rulebook": values.one_of(*RULEBOOKS),
    "tick": values.positive_price,
    "lot": _lot,
    "close": values.positive_price,
    "primary": values.optional_name,
    "listed": values.one_of("nyse", "amex", "nasdaq"),
    "opens": values.time_of_day,
    "closes": values.time_of_day,
    "primary-closes": values.time_of_day,
    "luld": _tier,
    "short-sale-rule": values.yes_no,
    "order-protection": values.yes_no,
    "breaker": values.yes_no,
}
MEMBER_KEYS: KeyTable = {
    "routing": values.yes_no,
    "accepts-payment": values.yes_no,
    "opening-quote": values.one_of("last", "last-with-reserve", "entered", "default"),
    "opening-quote-time": values.time_of_day,
}
VENUE_KEYS: KeyTable = {"latency": values.duration, "feed": values.duration, "broker": values.name}


def symbol_spec(name: str, keys: Keys) -> SymbolSpec:
    settings = RULEBOOKS[read_known(keys, SYMBOL_KEYS).get("rulebook", "ise")]
    for key in keys:
        owners = [f"rulebook={rulebook}" for rulebook, other in RULEBOOKS.items() if key in other.keys]
        if owners and key not in settings.keys:
            raise BadKey(key, f"the key {key} needs {' or '.join(owners)}")
    given = read_keys(keys, {**SYMBOL_KEYS, **settings.keys})
    if given.get("lot") == 0:
        if "close" not in given:
            raise BadKey("lot", "lot=auto picks the round lot from the previous close: give close too")
        given["lot"] = round_lot(given["close"])
    spec = settings.spec(name, **given)
    opens, closes = hours_of(spec)
    if opens >= closes:
        key = next(key for key in ("primary-closes", "closes", "opens") if key in keys)
        raise BadKey(key, f"{name} must open before it closes: the defaults are 09:30 and 16:00")
    settings.check(spec)
    return spec


def member_spec(name: str, keys: Keys) -> MemberSpec:
    return MemberSpec(name, **read_known(keys, MEMBER_KEYS))


def venue_spec(name: str, keys: Keys) -> VenueSpec:
    return VenueSpec(name, **read_keys(keys, VENUE_KEYS))
