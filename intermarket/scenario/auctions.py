"""The statements of the options rulebook: responses, the crowd, and a maker's say on a directed order."""

from typing import Any

from exchange.hybrid import commands
from exchange.hybrid.auction import auction_id
from exchange.order import Order
from exchange.strategy.catalogue import aim
from exchange.terms import Terms
from exchange.units import parse_price
from intermarket.scenario.line import Line
from intermarket.scenario.stage import Stage
from intermarket.scenario.statement import Action, Syntax
from intermarket.settings import values
from intermarket.settings.keys import read_keys


def _flags(line: Line, *words: str) -> dict[str, Any]:
    flags: dict[str, Any] = {}
    while line.words:
        flags[line.read("an option", values.one_of(*words))] = True
    return flags


def _respond(line: Line) -> Action:
    """It takes the other side of ORDER, at a price in the terms in which ORDER was entered."""
    id, member, auctioned = line.new_id(), line.member(), line.known_id()
    (qty, price), flags = line.read("QTY@PRICE", values.qty_at_price), _flags(line, "customer", "fee-exempt")

    def act(stage: Stage) -> None:
        order = stage.order(auctioned)
        reverse = "reversed" in order.terms.options
        response = Order(id, member, order.symbol, order.buy == reverse, qty, price, Terms(flags))
        aim(response, (order.symbol, reverse))
        commands.respond(stage.market.home, auction_id(order), response)
        stage.remember(id)

    return act


def _crowd(line: Line) -> Action:
    id, member, buy = line.new_id(), line.member(), line.is_buy()
    qty, symbol = line.read("QTY", values.integer), line.read("SYMBOL", values.name)
    price, flags = line.read("PRICE", parse_price), _flags(line, "together", "g")

    def act(stage: Stage) -> None:
        commands.voice(stage.market.home, Order(id, member, symbol, buy, qty, price, Terms(flags)))
        stage.remember(id)

    return act


def _release(line: Line) -> Action:
    id = line.known_id()

    def act(stage: Stage) -> None:
        commands.release(stage.market.home, stage.order(id), "")

    return act


def _improve(line: Line) -> Action:
    id = line.known_id()
    line.scope.orders.add(f"{id}.contra")
    price = read_keys(line.keys(), {"price": parse_price}).get("price")
    if price is None:
        raise ValueError("the guaranteed price is missing: write `improve ID price=P`")

    def act(stage: Stage) -> None:
        order = stage.order(id)
        guarantee = commands.guarantee_for(order, price)
        commands.improve(stage.market.home, order, guarantee, "")
        stage.remember(guarantee.id)

    return act


SYNTAX: dict[str, Syntax] = {
    "respond": Syntax("respond ID MEMBER ORDER QTY@PRICE [customer] [fee-exempt]", _respond),
    "crowd": Syntax("crowd ID MEMBER buy|sell QTY SYMBOL PRICE [together] [g]", _crowd),
    "release": Syntax("release ID", _release),
    "improve": Syntax("improve ID price=P", _improve),
}
