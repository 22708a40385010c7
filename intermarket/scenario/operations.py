"""What the operator does to a symbol or a trade, and a member's request for a review."""

from exchange.review import Review
from exchange.units import parse_price
from intermarket.scenario.line import Line
from intermarket.scenario.scope import unknown_trade
from intermarket.scenario.stage import Stage
from intermarket.scenario.statement import Action, Syntax
from intermarket.settings import values
from intermarket.settings.keys import read_keys


def _change_state(line: Line) -> Action:
    action, symbol = line.keyword, line.symbol()

    def act(stage: Stage) -> None:
        if not stage.market.operate(action, symbol):
            state = stage.market.home.listings[symbol].state
            stage.note("warning", f"`{action} {symbol}` changes no state: {symbol} is {state}")

    return act


def _review_of(stage: Stage, id: str) -> Review:
    review = stage.market.home.review
    if review.find(id) is None:
        raise unknown_trade(id)
    return review


def _review(line: Line) -> Action:
    id, member = line.trade_id(), line.member()

    def act(stage: Stage) -> None:
        _review_of(stage, id).request(id, member)

    return act


def _decline(line: Line) -> Action:
    id = line.trade_id()

    def act(stage: Stage) -> None:
        _review_of(stage, id).decline(id)

    return act


def _bust(line: Line) -> Action:
    id = line.trade_id()

    def act(stage: Stage) -> None:
        _review_of(stage, id).bust(id)

    return act


def _adjust(line: Line) -> Action:
    id = line.trade_id()
    changes = read_keys(line.keys(), {"qty": values.integer, "price": parse_price})
    if not changes:
        raise ValueError("an adjustment needs qty=N, price=P or both")

    def act(stage: Stage) -> None:
        _review_of(stage, id).adjust(id, changes.get("qty"), changes.get("price"))

    return act


SYNTAX: dict[str, Syntax] = {
    **{word: Syntax(f"{word} SYMBOL", _change_state) for word in ("halt", "resume", "open", "close")},
    "review": Syntax("review TRADE MEMBER", _review),
    "decline": Syntax("decline TRADE", _decline),
    "bust": Syntax("bust TRADE", _bust),
    "adjust": Syntax("adjust TRADE [qty=N] [price=P]", _adjust),
}
