"""An order, and the keys by which orders are sorted."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from exchange.terms import Terms

if TYPE_CHECKING:
    from exchange.holder import Holder
    from exchange.level import Level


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


def arrival(order: Order) -> int:
    return order.arrived


def entry_number(order: Order) -> int:
    return order.number


def queue_place(order: Order) -> int:
    return order.placed
