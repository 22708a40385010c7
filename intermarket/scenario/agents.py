"""The declarations `agent` and `fundamental`. The agents are imported only by a market that has one."""

from collections.abc import Callable, Iterable

from intermarket.scenario.scope import Scope
from intermarket.scenario.statement import Action
from intermarket.settings import values
from intermarket.settings.keys import BadKey, Keys, read_keys


def _fundamental(name: str, keys: Keys, scope: Scope) -> Action:
    from intermarket.agents import numbers
    from intermarket.agents.floor import floor_of
    from intermarket.agents.fundamental import FundamentalSpec

    _need_symbols([name], scope)
    table = {
        "price": values.positive_price,
        "volatility": numbers.percent,
        "every": numbers.interval,
        "seed": values.integer,
    }
    spec = FundamentalSpec(**read_keys(keys, table))
    return lambda stage: floor_of(stage).set_fundamental(name, spec)


def _agent(name: str, keys: Keys, scope: Scope) -> Action:
    from intermarket.agents.floor import floor_of
    from intermarket.agents.port import start_agent
    from intermarket.agents.spec import agent_spec

    if "class" in keys and keys["class"] != scope.declared.get(f"agent {name}", {}).get("class"):
        keys["class"] = _located(keys["class"], scope)
    spec = agent_spec(name, keys)
    _need_symbols(spec.symbols, scope)
    for venue in spec.delays:
        if spec.venues and venue not in spec.venues:
            raise BadKey("delay", f"delay: {values.unknown('venue', venue, spec.venues)}")
    for venue in (*spec.venues, *spec.delays):
        if scope.is_linked(venue):
            cause = f"{venue} is reached over FIX, and agents trade only at home and at simulated venues"
            raise BadKey("venues", cause)
    scope.members.add(name)
    return lambda stage: start_agent(floor_of(stage), spec)


def _located(text: str, scope: Scope) -> str:
    """With its whole path, which is what a restart needs."""
    if scope.remote:
        raise BadKey("class", "class can be given only in a file on the server")
    file, _, name = text.rpartition(":")
    if not (file and name.isidentifier()):
        raise BadKey("class", f"class: {values.quoted(text)} is not FILE.py:CLASS")
    return text if scope.folder is None else f"{(scope.folder / file).absolute()}:{name}"


def _need_symbols(symbols: Iterable[str], scope: Scope) -> None:
    for symbol in symbols:
        if symbol not in scope.symbols:
            raise BadKey("symbols", f"the symbol {values.quoted(symbol)} is not declared")


KINDS: dict[str, Callable[[str, Keys, Scope], Action]] = {"fundamental": _fundamental, "agent": _agent}
