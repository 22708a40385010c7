"""`class`: the calls and puts on one underlying, at each of its strikes and expiries."""

import re
from itertools import product

from exchange.hybrid.osi import osi_symbol
from exchange.units import format_price
from intermarket.scenario.scope import Scope
from intermarket.scenario.stage import Stage
from intermarket.scenario.statement import Action
from intermarket.settings import hybrid, values
from intermarket.settings.keys import BadKey, Keys, KeyTable, read_known, refuse_unknown
from intermarket.settings.market import SYMBOL_KEYS, symbol_spec

MAX_SERIES = 10_000

_CHAIN_KEYS: KeyTable = {"strikes": values.list_of(hybrid.strike), "expiries": values.list_of(hybrid.expiry)}
_SHARED_KEYS = {
    key: read for key, read in {**SYMBOL_KEYS, **hybrid.HYBRID_KEYS}.items() if key not in hybrid.SERIES_TERMS
} | {"rulebook": values.one_of("hybrid")}


def option_class(name: str, keys: Keys, scope: Scope) -> Action:
    """Declaring it again may add strikes and expiries."""
    series = _series(name, keys)
    earlier = scope.declared.get(f"class {name}")
    if earlier is not None and not _series(name, earlier).keys() <= series.keys():
        raise ValueError(
            f"the class {name} is declared already: name its strikes and expiries again, and add"
        )
    specs = [symbol_spec(symbol, each) for symbol, each in series.items()]
    for spec in specs:
        scope.enter_symbol(spec)

    def declare(stage: Stage) -> None:
        market = stage.market
        for spec in specs:
            if spec.name not in market.home.listings:
                words = [f"{key}={text}" for key, text in series[spec.name].items()]
                market.ledger.notice(market.home.name, "declared", ("symbol", spec.name, words))
                market.list_symbol(spec)

    return declare


def series_of(name: str, keys: Keys) -> list[str]:
    """The symbols of a class that is declared with these keys."""
    return list(_series(name, keys))


def _series(name: str, keys: Keys) -> dict[str, Keys]:
    refuse_unknown(keys, _CHAIN_KEYS, _SHARED_KEYS)
    read_known(keys, _SHARED_KEYS)
    if not 1 <= len(re.sub(r"[^A-Z0-9]", "", name.upper())) <= 6:
        raise ValueError(
            f"a class is named for its underlying, which has 1 to 6 letters and digits, not {name}"
        )
    chain = read_known(keys, _CHAIN_KEYS)
    for key, example in (("strikes", "45,50,55"), ("expiries", "2006-10-21,2006-11")):
        if not chain.get(key):
            raise BadKey(key, f"a class needs its {key}, as in {key}={example}")
    strikes, expiries = sorted(set(chain["strikes"])), sorted(set(chain["expiries"]))
    if 2 * len(strikes) * len(expiries) > MAX_SERIES:
        raise BadKey("strikes", f"a class has at most {MAX_SERIES:,} series")
    shared = {"rulebook": "hybrid"} | {key: text for key, text in keys.items() if key not in _CHAIN_KEYS}
    return {
        osi_symbol(name, expiry, type, strike): shared
        | {"underlying": name, "type": type, "strike": format_price(strike), "expiry": expiry}
        for expiry, strike, type in product(expiries, strikes, ("call", "put"))
    }
