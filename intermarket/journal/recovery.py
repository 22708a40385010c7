"""Brings a stored market back onto a stage, under the configuration as it is now."""

from typing import Any

from exchange.events import Event
from exchange.records import DECLARED
from intermarket.agents.port import cancel_leftovers
from intermarket.fixlink.removal import forget_links
from intermarket.journal.database import DECLARING
from intermarket.journal.journal import Journal
from intermarket.journal.loader import holder_named
from intermarket.journal.stored import Stored
from intermarket.scenario.classes import series_of
from intermarket.scenario.declarations import declaration, scope_of
from intermarket.scenario.recent import Recent
from intermarket.scenario.records import EVENT_KEYS
from intermarket.scenario.stage import Stage
from intermarket.settings.config import Config
from intermarket.settings.keys import Keys
from intermarket.settings.link import without_link_keys
from intermarket.settings.market import symbol_spec
from router.market import Market

SERVER = "server"  # the section of the records for what is fixed when a market is made
_CONFIGURED = "configured"  # what the configuration declared when the server last started

# A declaration of any other kind ends when it leaves the configuration. These may have orders.
_LASTING = ("symbol", "class", "strategy", "venue")
_NEEDED = (*_LASTING, "member")


def start_journal(stage: Stage, journal: Journal, config: Config) -> None:
    """For a new market, before anything is declared in it."""
    market = stage.market
    _attach(stage, journal)
    journal.follow(market, [], EVENT_KEYS)
    market.agenda.unstored = list(market.agenda.timers)
    market.ledger.records.put(SERVER, "home", market.home.name)
    market.ledger.records.put(SERVER, "all-hours", market.all_hours)
    _note_configured(market, _configured(config))


def empty_market(stored: Stored) -> Market:
    server = stored.records[SERVER]
    market = Market(server["home"], stored.now, server["all-hours"])
    stored.load_records(market)
    return market


def recover(stage: Stage, journal: Journal, stored: Stored, config: Config) -> None:
    """`stage` has the `empty_market`."""
    market, ledger, configured = stage.market, stage.market.ledger, _configured(config)
    if config.home != market.home.name:
        stage.note("warning", f"the home venue is still {market.home.name}: only --fresh changes its name")
    wanted, earlier = _reconciled(stage, stored, configured), stored.records.get(DECLARED, {})
    scope = scope_of(stage)
    scope.declared.clear()
    scope.folder, scope.live = config.path.parent, True

    def declare(label: str) -> list[Event]:
        kind, name = label.split(" ", 1)
        before = len(ledger.events)
        with config.placed(kind, name):
            declaration(kind, name, wanted[label], scope)(stage)
        return ledger.events[before:]

    # What stored orders need is made first. Its events are history, unless its keys have changed.
    stored.connect_venues(market)
    needed = {label: declare(label) for label in wanted if label in earlier and label.startswith(_NEEDED)}
    stored.list_away(market)
    ledger.events.clear()
    stage.drain()
    stored.load_records(market)
    open_orders = stored.restore(market, None if stage.desk is None else stage.desk.restorer)
    ledger.take_changed_orders()
    _attach(stage, journal)
    journal.follow(market, open_orders, EVENT_KEYS)
    for label, keys in earlier.items():
        if keys != wanted.get(label):
            ledger.records.put(DECLARED, label, wanted.get(label))
            ledger.events += [event for event in needed.get(label, ()) if event.row()[0] in DECLARING]
        if label.startswith("agent ") and label not in wanted:
            cancel_leftovers(market, label.removeprefix("agent "))
    _note_configured(market, configured)
    for label in wanted:
        if label not in needed:
            declare(label)
    forget_links(stage)


def _attach(stage: Stage, journal: Journal) -> None:
    stage.journal, stage.recent = journal, stage.recent or Recent()


def _configured(config: Config) -> dict[str, Keys]:
    return {f"{kind} {name}": keys for kind, name, keys in config.tables()}


def _note_configured(market: Market, configured: dict[str, Keys]) -> None:
    records = market.ledger.records
    records.clear(_CONFIGURED)
    for label, keys in configured.items():
        records.put(_CONFIGURED, label, keys)


def _reconciled(stage: Stage, stored: Stored, configured: dict[str, Keys]) -> dict[str, Keys]:
    """The stored declarations, with the changes that the configuration has had since."""
    before: dict[str, Any] = stored.records.get(_CONFIGURED, {})
    wanted: dict[str, Keys] = {}
    for label, keys in stored.records.get(DECLARED, {}).items():
        old, new = before.get(label, {}), configured.get(label)
        if new is None or new == old:
            if new is not None or label not in before:
                wanted[label] = keys
            elif label.startswith(_LASTING):
                wanted[label] = without_link_keys(keys) if "address" in old else keys
            continue
        wanted[label] = {key: value for key, value in keys.items() if key not in old} | new
        if not _may_change(label, keys, wanted[label], stored):
            stage.note(
                "warning", f"{label} keeps its earlier keys: the new ones have no place for its open orders"
            )
            wanted[label] = configured[label] = keys
    if left := [label for label in before if label in wanted and label not in configured]:
        more = f" and {len(left) - 1:,} more" if left[1:] else ""
        stage.note("warning", f"no longer configured, but kept in the data until --fresh: {left[0]}{more}")
    wanted |= {label: keys for label, keys in configured.items() if label not in wanted}
    for name in _simulated_venues(stored) if stage.desk is not None else ():
        if "address" in wanted.get(label := f"venue {name}", {}):
            stage.note(
                "warning", f"{name} is still simulated: only --fresh puts a FIX link in place of its book"
            )
            wanted[label] = configured[label] = without_link_keys(wanted[label])
    return wanted


def _may_change(label: str, old: Keys, new: Keys, stored: Stored) -> bool:
    kind, name = label.split(" ", 1)
    try:
        if kind == "class":
            return set(series_of(name, old)) <= set(series_of(name, new))
        if kind == "strategy":
            return old.get("legs") == new.get("legs")
        return kind != "symbol" or _has_room(name, new, stored)
    except ValueError:  # the new keys contradict some that a script gave
        return False


def _simulated_venues(stored: Stored) -> list[str]:
    market = Market(stored.records[SERVER]["home"], stored.now)
    stored.connect_venues(market)
    return list(market.links)


def _has_room(symbol: str, keys: Keys, stored: Stored) -> bool:
    home = stored.records[SERVER]["home"]
    listing = Market(home, stored.now).list_symbol(symbol_spec(symbol, keys))
    return all(
        holder_named(listing, name) is not None
        for venue, of, name in stored.holders()
        if (venue, of) == (home, symbol)
    )
