"""`strategy`: an instrument made of other symbols."""

from typing import Any

from exchange.hybrid.spec import SeriesSpec
from exchange.spec import SymbolSpec
from exchange.strategy.catalogue import Legs, enter_legs, find_legs, legs_refusal, strategy_spec
from intermarket.scenario.line import Line
from intermarket.scenario.scope import Scope
from intermarket.scenario.stage import Stage
from intermarket.scenario.statement import Action
from intermarket.settings import values
from intermarket.settings.hybrid import COMPLEX_KEYS
from intermarket.settings.keys import BadKey, Keys, KeyTable, python_name, read_keys

USAGE = "strategy NAME +1 LEG -1 LEG ... [key=value ...]"


def _legs(text: str) -> Legs:
    """As in `+1 AAA, -2 BBB`."""
    legs = []
    for leg in text.split(","):
        words = leg.split()
        if len(words) != 2:
            raise ValueError(f"{values.quoted(leg.strip())} is not a ratio and a symbol, as in +1 XYZ")
        legs.append((values.integer(words[0]), values.name(words[1])))
    return tuple(legs)


STRATEGY_KEYS: KeyTable = {"legs": _legs, "tick": values.positive_price, **COMPLEX_KEYS}


def read_strategy_keys(line: Line) -> Keys:
    """The legs become the key `legs`, as a configuration gives them."""
    legs = []
    while line.words and "=" not in line.words[0]:
        legs.append(f"{line.word('RATIO')} {line.word('LEG')}")
    return ({"legs": ",".join(legs)} if legs else {}) | line.keys()


def strategy(name: str, keys: Keys, scope: Scope) -> Action:
    """Legs that are listed already, in any order or all reversed, get only another name."""
    given = read_keys(keys, STRATEGY_KEYS)
    if "legs" not in given:
        raise ValueError(f"a strategy needs its legs: write `{USAGE}`")
    earlier = scope.declared.get(f"strategy {name}")
    clashes = name in scope.symbols if earlier is None else read_keys(earlier, STRATEGY_KEYS) != given
    if clashes:
        raise ValueError(f"{name} is declared already, with other keys")
    legs = given.pop("legs")
    spec = strategy_spec(name, legs, _leg_specs(legs, given, scope), given)
    known = find_legs(scope.aliases, legs)
    if known is None or known[0] == name:
        enter_legs(scope.aliases, name, legs)
        scope.symbols.add(name)
        scope.specs[name] = spec
    else:
        scope.aliases[name] = known

    def declare(stage: Stage) -> None:
        home = stage.market.home
        found = find_legs(home.aliases, legs)
        if found is None:
            stage.market.list_symbol(spec)
            enter_legs(home.aliases, name, legs)
        elif found[0] != name:
            home.aliases[name] = found
            if any(getattr(home.listings[found[0]].spec, key) != value for key, value in given.items()):
                stage.note("warning", f"{name} has the legs of {found[0]}, so it has its keys too")

    return declare


def _leg_specs(legs: Legs, given: dict[str, Any], scope: Scope) -> dict[str, SymbolSpec]:
    specs = {symbol: spec for _, symbol in legs if (spec := scope.spec(symbol)) is not None}
    refusal = legs_refusal(legs, specs)
    if refusal is not None:
        raise BadKey("legs", refusal.text)
    if not any(isinstance(spec, SeriesSpec) for spec in specs.values()):
        for key in COMPLEX_KEYS:
            if python_name(key) in given:
                raise BadKey(key, f"the key {key} needs a leg that is an option")
    return specs
