"""Symbols, members and venues, as a script or a configuration declares them.

A declaration is a kind, a name and keys as text. That is also how it is stored for a restart.
"""

from collections.abc import Callable
from dataclasses import replace

from exchange.records import DECLARED
from intermarket.fixlink.declaration import away_venue
from intermarket.scenario import agents, classes, strategies
from intermarket.scenario.line import Line
from intermarket.scenario.scope import Scope
from intermarket.scenario.stage import Stage
from intermarket.scenario.statement import Action, Syntax
from intermarket.settings import values
from intermarket.settings.fix_members import FIX_MEMBER_KEYS, PASSWORD_KEYS, fix_member
from intermarket.settings.keys import Keys, refuse_unknown
from intermarket.settings.link import LINK_KEYS
from intermarket.settings.market import MEMBER_KEYS, VENUE_KEYS, member_spec, symbol_spec

# The other keys of members and venues are FIX's, and a password must never reach an event.
_PUBLIC_KEYS = {"member": MEMBER_KEYS, "venue": VENUE_KEYS}
# These name files, secrets or other servers, so a script that comes over HTTP may not give them.
_LOCAL_KEYS = PASSWORD_KEYS.union(LINK_KEYS)


def _symbol(name: str, keys: Keys, scope: Scope) -> Action:
    spec = symbol_spec(name, keys)
    scope.enter_symbol(spec)

    def declare(stage: Stage) -> None:
        if name not in stage.market.home.listings:
            stage.market.list_symbol(spec)

    return declare


def _member(name: str, keys: Keys, scope: Scope) -> Action:
    refuse_unknown(keys, MEMBER_KEYS, FIX_MEMBER_KEYS)
    spec, for_fix = member_spec(name, keys), fix_member(name, keys, scope.folder)
    scope.members.add(name)

    def declare(stage: Stage) -> None:
        stage.market.admit(spec)
        if stage.desk is not None:
            for_fix(stage.desk)

    return declare


def _venue(name: str, keys: Keys, scope: Scope) -> Action:
    if name == scope.home:
        raise ValueError(f"{name} is the home venue: only away venues are declared")
    return away_venue(name, keys, scope)


# In the order in which a configuration's tables are declared. Each checks, and returns what declares.
KINDS: dict[str, Callable[[str, Keys, Scope], Action]] = {
    "venue": _venue,
    "member": _member,
    "symbol": _symbol,
    "class": classes.option_class,
    "strategy": strategies.strategy,
    **agents.KINDS,
}


def declaration(kind: str, name: str, keys: Keys, scope: Scope) -> Action:
    """Declaring a name again changes only the keys that are given."""
    label = f"{kind} {name}"
    keys = scope.declared.get(label, {}) | keys
    declare = KINDS[kind](name, keys, scope)
    scope.declared[label] = keys
    public = [f"{key}={text}" for key, text in keys.items() if key in _PUBLIC_KEYS.get(kind, keys)]

    def act(stage: Stage) -> None:
        ledger = stage.market.ledger
        ledger.notice(stage.market.home.name, "declared", (kind, name, public))
        declare(stage)
        ledger.records.put(DECLARED, label, keys)
        ledger.settle()

    return act


def _declaration(line: Line) -> Action:
    name = line.read("NAME", values.name)
    keys = strategies.read_strategy_keys(line) if line.keyword == "strategy" else line.keys()
    if line.scope.remote and (local := sorted(_LOCAL_KEYS & keys.keys())):
        raise ValueError(f"{local[0]} can be given only in a file on the server")
    kind, scope = line.keyword, line.scope
    assumed = scope.declared.get(f"{kind} {name}")
    declare = declaration(kind, name, keys, scope)

    def declare_live(stage: Stage) -> None:
        """While the script waited, another script or a first order may have declared the name."""
        if stage.market.ledger.records.section(DECLARED).get(f"{kind} {name}") == assumed:
            declare(stage)
        else:
            now = replace(scope_of(stage), folder=scope.folder, remote=scope.remote, live=True)
            declaration(kind, name, keys, now)(stage)

    return declare_live if scope.live else declare


def scope_of(stage: Stage) -> Scope:
    """What a script that plays on this stage may name from its first line."""
    market = stage.market
    declared = dict(market.ledger.records.section(DECLARED))
    home = market.home
    symbols, aliases = set(home.listings), dict(home.aliases)
    return Scope(home.name, stage.now, stage=stage, declared=declared, symbols=symbols, aliases=aliases)


SYNTAX: dict[str, Syntax] = {kind: Syntax(f"{kind} NAME [key=value ...]", _declaration) for kind in KINDS}
SYNTAX["strategy"] = Syntax(strategies.USAGE, _declaration)
