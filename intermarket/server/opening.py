"""Makes the live market: a new one, or the one that the data directory holds."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from hashlib import sha256
from pathlib import Path
from time import time_ns

from gateway.trading.desk import Desk
from intermarket.agents import default_market
from intermarket.config import Config
from intermarket.errors import InputError
from intermarket.journal.journal import Journal
from intermarket.journal.recovery import empty_market, recover, start_journal
from intermarket.journal.stored import SERVER, Stored
from intermarket.scenario.runner import begin
from intermarket.scenario.scope import Scope
from intermarket.scenario.script import Script, parse
from intermarket.scenario.stage import Stage
from intermarket.scenario.trouble import resume_trouble
from intermarket.server import log
from intermarket.server.days import DayRoll
from intermarket.server.gateway_settings import desk_settings, fix_settings
from intermarket.server.live import Live
from intermarket.server.options import Options
from intermarket.server.scripts import parse_live
from router.market import Market

_DEFAULT = "default-market"
_PLAYED = "scripts played"


@dataclass(frozen=True)
class ScriptFile:
    path: Path
    text: str

    def marks(self) -> tuple[str, str]:
        """A script is the same one if either its place or its text is."""
        return sha256(bytes(self.path.resolve())).hexdigest(), sha256(self.text.encode()).hexdigest()


def new_scope(config: Config) -> Scope:
    return Scope(config.home, time_ns(), config.path.parent, live=True)


def parse_for_new_market(script: ScriptFile, scope: Scope) -> Script:
    scope.folder = script.path.parent
    return parse(script.text, str(script.path), scope)


def open_market(
    config: Config, file: ScriptFile | None, journal: Journal | None, options: Options
) -> tuple[Live, Script | None]:
    stored = None if journal is None else journal.read()
    default = options.default_market and (stored is None or _DEFAULT in stored.records[SERVER])
    if options.default_market and not default:
        # Its agents would trade with the orders that rest there.
        log.note("info", f"{options.data} holds a market of your own, so the default one is not added to it")
        config = Config()
    make_live = partial(_live, config, journal, options.guarded)
    if journal is None or stored is None:
        live, script = _new(config, file, journal, make_live)
    else:
        live = make_live(empty_market(stored))
        script = _resume(live, config, file, journal, stored)
    if default:
        live.stage.market.ledger.records.put(SERVER, _DEFAULT, True)
        default_market.install(live.stage)
    for mark in file.marks() if file else ():
        live.stage.market.ledger.records.put(_PLAYED, mark, True)
    return live, script


def _new(
    config: Config, file: ScriptFile | None, journal: Journal | None, make_live: Callable[[Market], Live]
) -> tuple[Live, Script | None]:
    scope = new_scope(config)
    now, declarations = scope.now, config.declarations(scope)
    script = parse_for_new_market(file, scope) if file else None
    own_clock = script is not None and script.sets_clock
    all_hours = not own_clock and config.section("home").get("hours", "always") == "always"
    live = make_live(Market(config.home, script.start if script else now, all_hours))
    if journal is not None:
        start_journal(live.stage, journal, config)
    live.stage.market.ledger.records.put(SERVER, "own-clock", own_clock)
    live.pace.set(live.stage.now if own_clock else time_ns())
    begin(live.stage, declarations)
    return live, script


def _resume(
    live: Live, config: Config, file: ScriptFile | None, journal: Journal, stored: Stored
) -> Script | None:
    if file and any(mark in stored.records.get(_PLAYED, {}) for mark in file.marks()):
        raise InputError(
            file.path,
            0,
            "this script has already played in the data directory: "
            "give --fresh to play it again, or leave out --script to go on from where the market stands",
        )
    for key, (next_in, next_out, _) in journal.sessions.numbers.items():
        live.hub.restore(key, next_in, next_out)
    recover(live.stage, journal, stored, config)
    live.desk.restored()
    resume_trouble(live.stage)
    hours = "always" if live.stage.market.all_hours else "regular"
    if config.section("home").get("hours", hours) != hours:
        log.note("warning", f"the market's hours are still {hours}: only --fresh changes them")
    # A script's clock stood still while the server was down. The wall clock did not.
    live.pace.set(stored.now if stored.records[SERVER].get("own-clock") else max(stored.now, time_ns()))
    live.stage.market.advance(live.pace.now())  # the timers alone: agents go on from now
    live.stage.advance(live.stage.now)
    return parse_live(live, file.text, str(file.path), file.path.parent, False) if file else None


def _live(config: Config, journal: Journal | None, passwords_only: bool, market: Market) -> Live:
    fix_log = log.FixLog()
    desk = Desk(
        market.home,
        market.venues,
        desk_settings(config, passwords_only),
        partial(_feed_quotes, market),
        fix_log.add,
    )
    live = Live(Stage(market, log.note), desk, fix_settings(config), journal, fix_log)
    live.stage.players.append(DayRoll(live, config.section("fix").get("reset_daily", False)))
    return live


def _feed_quotes(market: Market, symbol: str) -> list[tuple[str, int, int, int, int]]:
    quotes = market.feed.tickers[symbol].montage.quotes
    return [
        (quote.venue, quote.bid.price, quote.bid.qty, quote.ask.price, quote.ask.qty)
        for quote in quotes
        if quote.venue not in market.feed.bypassed
    ]
