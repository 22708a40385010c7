"""An order, and the places where its shares wait."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from mypy_extensions import mypyc_attr

from exchange.terms import Terms

if TYPE_CHECKING:
    from exchange.book import Level


class Refusal:
    """Why a command was refused: a stable word, and a sentence for a person."""

    def __init__(self, reason: str, text: str) -> None:
        self.reason = reason
        self.text = text


class Order:
    """Each share that `leaves` counts is `away`, is `held` by the holder, or is in the matcher's hands."""

    def __init__(
        self, id: str, member: str, symbol: str, buy: bool, qty: int, limit: int, terms: Terms
    ) -> None:
        # In a deep book a cancel waits for memory, so the fields lie in the order that touches the least:
        # first the links, which are all that it needs of the neighbours, then what it needs of the order.
        self.ahead: Order | None = None
        self.behind: Order | None = None
        self.level: Level | None = None
        self.holder: Holder | None = None
        self.symbol = symbol
        self.terms = terms
        self.leaves = qty
        self.filled = 0
        self.value = 0
        self.away = 0
        self.held = 0
        self.shown = 0
        self.ending = ""  # the reason with which shares still away are cancelled when they return
        self.buy = buy
        self.cancelled = False
        self.rejected = False
        self.converted = False  # a stop that has triggered, or a peg that has reached its limit
        self.quiet = False  # a house quote, a routed order or part of another, with no events of its own
        self.changed = False
        self.stored = False  # the journal has it among the open orders
        self.id = id
        self.member = member
        self.qty = qty
        self.limit = limit
        self.price = limit  # where it works now
        self.number = 0
        self.returns = 0  # how often routed shares have come back
        self.arrived = 0  # rank of its latest arrival
        self.placed = 0  # rank of its place in a queue
        self.memo: dict[str, Any] | None = None  # what a mechanism must remember of it, as plain values
        self.ticket: object = None  # whatever the order's sender keeps with it

    def side(self) -> str:
        return "buy" if self.buy else "sell"

    def at_home(self) -> int:
        return self.leaves - self.away

    def recall(self, key: str, default: int) -> int:
        value: int = default if self.memo is None else self.memo.get(key, default)
        return value

    def remember(self, key: str, value: int) -> None:
        if self.memo is None:
            self.memo = {}
        self.memo[key] = value

    def tracks(self) -> bool:
        """Whether it is a peg that still follows the NBBO."""
        return bool(self.terms.peg) and not self.converted

    def wanted_price(self) -> int:
        """Where it would work if no price band or short sale rule held it back."""
        if self.terms.tick_test:
            return self.recall("tick-test", self.limit)
        return self.recall("peg", self.limit) if self.tracks() else self.limit

    def status(self) -> str:
        if self.rejected:
            return "rejected"
        if self.leaves:
            return "open"
        return "cancelled" if self.cancelled else "filled"


@mypyc_attr(allow_interpreted_subclasses=True)
class Holder:
    """A place where shares wait: the book, or a queue out of sight."""

    def __init__(self, name: str) -> None:
        self.name = name

    def restore(self, order: Order) -> None:
        """Take back a stored order as it was. Orders come in the order of their places."""
        raise NotImplementedError

    def release(self, order: Order) -> None:
        """Give up all of the order's shares."""
        raise NotImplementedError

    def shrink(self, order: Order, qty: int) -> None:
        """Give up some of the order's shares and keep its place."""
        order.held -= qty

    def take(self, order: Order, qty: int) -> None:
        """Give up shares that trade."""
        if qty == order.held:
            self.release(order)
        else:
            self.shrink(order, qty)

    def veto(self, order: Order, replacing: bool) -> Refusal | None:
        """Why the order cannot be cancelled or replaced just now."""
        return None

    def before_withdraw(self, order: Order) -> None:
        """Where the book has a keeper: the order is about to be cancelled, and may still trade."""

    def on_rest(self, order: Order) -> None:
        """For one of the book's `watchers`: an order with options has entered it, or been restored to it."""

    def on_leave(self, order: Order) -> None:
        """For one of the book's `watchers`: an order with options has left it."""


def arrival(order: Order) -> int:
    return order.arrived


def entry_number(order: Order) -> int:
    return order.number


def queue_place(order: Order) -> int:
    return order.placed


def duplicate_id(order: Order) -> Refusal:
    return Refusal("duplicate-id", f"the order ID {order.id} has been used already")
