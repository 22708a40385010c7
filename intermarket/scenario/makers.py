"""The statements of the CBOE rulebooks: quotes, crosses, and what DPMs, officials and clearing firms do."""

from typing import Any

from exchange.cboe import commands as cboe
from exchange.cboe.crossing import Cross
from exchange.cboe.quotes import Quote
from exchange.stoc import commands as stoc
from exchange.stoc.compliance import report_obligations
from exchange.units import NO_PRICE, parse_price
from intermarket.scenario.line import Line
from intermarket.scenario.options import read_options
from intermarket.scenario.stage import Stage
from intermarket.scenario.statement import Action, Syntax
from intermarket.settings import values
from intermarket.settings.keys import read_keys


def _side(text: str) -> tuple[int, int]:
    return (0, NO_PRICE) if text == "-" else values.qty_at_price(text)


def _quote(line: Line) -> Action:
    id, member, symbol = line.new_id("bid", "ask"), line.member(), line.read("SYMBOL", values.name)
    (bid_qty, bid), (ask_qty, ask) = line.read("BID", _side), line.read("ASK", _side)
    options = read_keys(line.keys(), {"regen": values.integer, "display": values.integer})

    def act(stage: Stage) -> None:
        cboe.quote(stage.market.home, Quote(id, member, symbol, bid, bid_qty, ask, ask_qty, options))
        stage.remember(id, f"{id}.bid", f"{id}.ask")

    return act


def _cross(line: Line) -> Action:
    id, member, buy = line.new_id("contra"), line.member(), line.is_buy()
    qty, symbol = line.read("QTY", values.integer), line.read("SYMBOL", values.name)
    price = line.read("PRICE", parse_price)
    options: dict[str, Any] = {"g": True} if line.take_flag("g") else {}
    if (contra := line.take_value("contra", values.integer)) is not None:
        options["contra"] = contra
    options |= read_options(line.rest(), line.scope.now)

    def act(stage: Stage) -> None:
        cboe.cross(stage.market.home, Cross(id, member, symbol, buy, qty, price, options))
        stage.remember(id, f"{id}.contra")

    return act


def _rfq(line: Line) -> Action:
    id, member, symbol = line.new_id(), line.member(), line.read("SYMBOL", values.name)
    qty = line.read("QTY", values.count) if line.words else 0

    def act(stage: Stage) -> None:
        stoc.request_quotes(stage.market.home, id, member, symbol, qty)

    return act


def _decide(line: Line) -> Action:
    action, id = line.keyword, line.known_id()

    def act(stage: Stage) -> None:
        stoc.decide(stage.market.home, stage.order(id), action, "")

    return act


def _appoint(line: Line) -> Action:
    appointed, member, symbol = line.keyword == "appoint", line.member(), line.symbol()
    return lambda stage: cboe.appoint(stage.market.home.listings[symbol], member, appointed)


def _firm(line: Line) -> Action:
    firm, symbol = line.keyword == "firm", line.symbol()
    return lambda stage: stoc.set_firm(stage.market.home.listings[symbol], firm)


def _force_logout(line: Line) -> Action:
    member, firm = line.member(), line.read("CLEARING-FIRM", values.name)
    return lambda stage: cboe.log_out(stage.market.home, member, firm)


def _reinstate(line: Line) -> Action:
    member = line.member()
    return lambda stage: cboe.reinstate(stage.market.home, member)


def _obligations(line: Line) -> Action:
    member = line.member() if line.words else ""
    return lambda stage: report_obligations(stage.market.home, member)


SYNTAX: dict[str, Syntax] = {
    "quote": Syntax("quote ID MEMBER SYMBOL BID ASK [regen=TICKS] [display=N]", _quote),
    "cross": Syntax("cross ID MEMBER buy|sell QTY SYMBOL PRICE [options]", _cross),
    "rfq": Syntax("rfq ID MEMBER SYMBOL [QTY]", _rfq),
    **{word: Syntax(f"{word} ID", _decide) for word in ("route", "step-up")},
    **{word: Syntax(f"{word} MEMBER SYMBOL", _appoint) for word in ("appoint", "suspend")},
    **{word: Syntax(f"{word} SYMBOL", _firm) for word in ("firm", "non-firm")},
    "force-logout": Syntax("force-logout MEMBER CLEARING-FIRM", _force_logout),
    "reinstate": Syntax("reinstate MEMBER", _reinstate),
    "obligations": Syntax("obligations [MEMBER]", _obligations),
}
