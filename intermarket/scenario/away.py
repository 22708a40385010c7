"""The statements that drive away venues."""

from exchange.checks import MAX_PRICE, MAX_QTY
from exchange.units import NO_PRICE
from intermarket.scenario.line import Line
from intermarket.scenario.stage import Stage
from intermarket.scenario.statement import Action, Syntax
from intermarket.settings import values


def _sale(text: str) -> tuple[int, int]:
    qty, price = values.qty_at_price(text)
    if not (0 < qty <= MAX_QTY and 0 < price <= MAX_PRICE):
        raise ValueError(f"{text} needs a size from 1 to {MAX_QTY:,} and a price above zero, to $10 million")
    return qty, price


def _side(text: str) -> tuple[int, int]:
    return (0, NO_PRICE) if text == "-" or values.qty_at_price(text)[0] == 0 else _sale(text)


def _simulated_venue(line: Line) -> str:
    venue = line.away_venue()
    line.refuse_linked(venue)
    return venue


def _away(line: Line) -> Action:
    venue, symbol = _simulated_venue(line), line.symbol()
    (bid_qty, bid), (ask_qty, ask) = line.read("BID", _side), line.read("ASK", _side)
    return lambda stage: stage.market.link(venue).away.quote(symbol, bid, bid_qty, ask, ask_qty)


def _print(line: Line) -> Action:
    venue, symbol, (qty, price) = _simulated_venue(line), line.symbol(), line.read("QTY@PRICE", _sale)
    return lambda stage: stage.market.link(venue).away.print_trade(symbol, qty, price)


def _read_fault(text: str) -> tuple[str, int]:
    if text.lower().startswith("slow="):
        return "slow", values.duration(text.partition("=")[2])
    return values.one_of("silent", "reject", "fade", "slow=DURATION", "clear")(text), 0


def _fault(line: Line) -> Action:
    venue, (fault, delay) = line.away_venue(), line.read("the fault", _read_fault)
    if fault != "clear":
        line.refuse_linked(venue)

    def act(stage: Stage) -> None:
        (stage.market.facility.links.get(venue) or stage.market.link(venue)).set_fault(fault, delay)

    return act


SYNTAX: dict[str, Syntax] = {
    "away": Syntax("away VENUE SYMBOL BID ASK", _away),
    "print": Syntax("print VENUE SYMBOL QTY@PRICE", _print),
    "fault": Syntax("fault VENUE silent|reject|fade|slow=DURATION|clear", _fault),
}
