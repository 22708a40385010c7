"""The statements that enter, cancel and replace orders."""

from exchange.cboe.commands import cancel_quote, sides_of
from exchange.order import Order
from exchange.strategy import commands as strategy
from exchange.strategy.catalogue import own_price
from exchange.terms import PLAIN, Terms
from exchange.units import NO_PRICE, parse_price
from intermarket.scenario.line import Line
from intermarket.scenario.options import read_options
from intermarket.scenario.stage import Stage
from intermarket.scenario.statement import Action, Syntax
from intermarket.settings import values
from intermarket.settings.keys import read_keys


def _limit(text: str) -> int:
    return NO_PRICE if text.lower() == "market" else parse_price(text)


def _order(line: Line) -> Action:
    id, member, qty = line.new_id(), line.member(), line.read("QTY", values.integer)
    symbol, limit = line.read("SYMBOL", values.name), line.read("PRICE", _limit)
    venue = line.take_value("venue", values.name) or line.scope.home
    line.refuse_linked(venue)
    options = read_options(line.rest(), line.scope.now)
    terms, buy = Terms(options) if options else PLAIN, line.keyword == "buy"

    def submit(stage: Stage) -> None:
        order = Order(id, member, symbol, buy, qty, limit, terms)
        market = stage.market
        at = market.home if venue == market.home.name else market.link(venue).away.venue
        strategy.submit(at, order)
        stage.orders[id] = at.orders.get(id, order)

    return submit


def _cancel(line: Line) -> Action:
    id = line.known_id()
    is_quote = f"{id}.bid" in line.scope.orders

    def cancel(stage: Stage) -> None:
        home, order = stage.market.home, stage.find_order(id)
        # A quote that was rejected leaves an order with its ID, and one that was accepted does not.
        if (order is None or order.terms.quote == id) and (is_quote or sides_of(home, id)):
            cancel_quote(home, id)
        else:
            order = stage.order(id)
            stage.venue_of(order).cancel(order)

    return cancel


def _replace(line: Line) -> Action:
    id = line.known_id()
    changes = read_keys(line.keys(), {"qty": values.integer, "price": _limit})
    if not changes:
        raise ValueError("a replace needs qty=N, price=P or both")

    def replace(stage: Stage) -> None:
        order = stage.order(id)
        qty = changes.get("qty", order.qty)
        limit = own_price(order, changes["price"]) if "price" in changes else order.limit
        stage.venue_of(order).replace(order, qty, limit, order.terms)

    return replace


SYNTAX: dict[str, Syntax] = {
    "buy": Syntax("buy ID MEMBER QTY SYMBOL PRICE [options]", _order),
    "sell": Syntax("sell ID MEMBER QTY SYMBOL PRICE [options]", _order),
    "cancel": Syntax("cancel ID", _cancel),
    "replace": Syntax("replace ID [qty=N] [price=P]", _replace),
}
