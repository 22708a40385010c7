"""Brings a stored market back onto a stage, under the configuration as it is now."""

from exchange.events import Event
from exchange.records import DECLARED
from intermarket.agents.port import cancel_leftovers
from intermarket.config import Config
from intermarket.fixlink.removal import forget_links
from intermarket.journal.database import DECLARING
from intermarket.journal.journal import Journal
from intermarket.journal.reconcile import CONFIGURED, LASTING, reconciled
from intermarket.journal.stored import SERVER, Stored
from intermarket.replay import playback
from intermarket.scenario.declarations import declaration, scope_of
from intermarket.scenario.recent import Recent
from intermarket.scenario.records import EVENT_KEYS
from intermarket.scenario.stage import Stage
from intermarket.settings.keys import Keys
from router.market import Market

_NEEDED = (*LASTING, "member")  # before the stored orders can be loaded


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
    wanted, earlier = reconciled(stage, stored, configured), stored.records.get(DECLARED, {})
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
    playback.resume(stage)


def _attach(stage: Stage, journal: Journal) -> None:
    stage.journal, stage.recent = journal, stage.recent or Recent()


def _configured(config: Config) -> dict[str, Keys]:
    return {f"{kind} {name}": keys for kind, name, keys in config.tables()}


def _note_configured(market: Market, configured: dict[str, Keys]) -> None:
    records = market.ledger.records
    records.clear(CONFIGURED)
    for label, keys in configured.items():
        records.put(CONFIGURED, label, keys)
