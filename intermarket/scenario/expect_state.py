"""`expect order`, `expect bbo` and `expect nbbo`: how things stand now."""

from collections.abc import Callable

from exchange.events import or_none
from exchange.side import BookSide
from exchange.strategy.catalogue import own_price
from exchange.units import format_price, mean_price, parse_price
from intermarket.scenario.line import Line
from intermarket.scenario.scope import unknown_order
from intermarket.scenario.stage import Stage
from intermarket.scenario.statement import Expectation
from intermarket.settings import values
from intermarket.settings.keys import KeyTable, read_keys

# Wanted and found values are compared as they are written in a failure.
State = dict[str, str]


def _expectation(line: Line, table: KeyTable, subject: str, look: Callable[[Stage], State]) -> Expectation:
    wanted = read_keys(line.keys(), table)
    if not wanted:
        raise ValueError(f"nothing is expected: give one or more of {', '.join(f'{key}=' for key in table)}")

    def check(stage: Stage) -> str:
        found = look(stage)
        if wanted.items() <= found.items():
            return ""
        state = " ".join(f"{key}={value}" for key, value in found.items())
        return f"but {subject} has {state}" if found else f"but there is no {subject}"

    return Expectation(check)


def _number(text: str) -> str:
    return str(values.integer(text))


def _price(text: str) -> str:
    return "-" if text.lower() in ("-", "market") else format_price(parse_price(text))


def _price_found(price: int) -> str:
    return "-" if or_none(price) is None else format_price(price)


def _side(text: str) -> str:
    if text == "-":
        return text
    qty, price = values.qty_at_price(text)
    return f"{qty}@{format_price(price)}"


def _side_found(side: BookSide, sign: int) -> str:
    levels = side.displayed(1)
    return f"{levels[0].shown}@{format_price(sign * levels[0].price)}" if levels else "-"


_ORDER_KEYS: KeyTable = {
    "status": values.one_of("open", "filled", "cancelled", "rejected"),
    "filled": _number,
    "leaves": _number,
    "away": _number,
    "avg": _price,
    "price": _price,
}


def _order(line: Line) -> Expectation:
    id = line.word("ID")
    if not (line.scope.has_order(id) or line.scope.may_get_order(id)):
        raise unknown_order(id)

    def look(stage: Stage) -> State:
        order = stage.find_order(id)
        if order is None:
            return {}
        return {
            "status": order.status(),
            "filled": str(order.filled),
            "leaves": str(order.leaves),
            "away": str(order.away),
            "avg": format_price(mean_price(own_price(order, order.value), order.filled)),
            "price": _price_found(own_price(order, order.price)),
        }

    return _expectation(line, _ORDER_KEYS, f"order {id}", look)


def _bbo(line: Line) -> Expectation:
    symbol, reverse = line.listing()
    sign = -1 if reverse else 1

    def look(stage: Stage) -> State:
        book = stage.market.home.listings[symbol].book
        return {
            "bid": _side_found(book.side(not reverse), sign),
            "ask": _side_found(book.side(reverse), sign),
        }

    return _expectation(line, {"bid": _side, "ask": _side}, f"the book of {symbol}", look)


def _nbbo(line: Line) -> Expectation:
    symbol, reverse = line.listing()

    def look(stage: Stage) -> State:
        listing = stage.market.home.listings[symbol]
        bid, ask = listing.national_bid(), listing.national_ask()
        return {"bid": _price_found(-ask if reverse else bid), "ask": _price_found(-bid if reverse else ask)}

    return _expectation(line, {"bid": _price, "ask": _price}, f"the NBBO of {symbol}", look)


STATES = {"order": _order, "bbo": _bbo, "nbbo": _nbbo}
