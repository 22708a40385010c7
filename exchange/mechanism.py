"""The seam through which a rulebook adds to plain continuous trading."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from mypy_extensions import mypyc_attr

from exchange.allocation import Share
from exchange.events import Trade
from exchange.holder import Holder
from exchange.order import Order
from exchange.refusal import Refusal
from exchange.units import NO_PRICE

if TYPE_CHECKING:
    from exchange.listing import Listing


@mypyc_attr(allow_interpreted_subclasses=True)
class Mechanism(Holder):
    """One rule's state for one listing. It may keep orders of its own; every hook is optional.

    One that is not `awake` costs a plain order nothing. It sees orders with options (`refusal`, `claim`),
    its timers and the turns of the day.
    """

    def __init__(self, name: str, listing: Listing) -> None:
        super().__init__(name)
        self.listing = listing
        self.awake = True

    def set_awake(self, awake: bool) -> None:
        if awake != self.awake:
            self.awake = awake
            self.listing.find_awake()

    def wake(self, due: int, order: Order | None) -> None:
        """Have `on_timer` called then, unless the order has finished."""
        self.listing.venue.set_timer(due, self.listing.symbol, self.name, order)

    def refusal(self, order: Order) -> Refusal | None:
        """Why a new or replaced order is refused."""
        return None

    def claim(self, order: Order, qty: int) -> bool:
        """See shares arrive, before they walk the book. True keeps them from it."""
        return False

    def collect_movers(self, movers: list[Order]) -> None:
        """Add the resting orders that must arrive again."""

    def step(self) -> bool:
        """Do one thing that the last action has made due. True if there was one."""
        return False

    def step_while_stopped(self) -> bool:
        """As `step`, while the symbol is not trading."""
        return False

    def permits(self, order: Order, price: int) -> bool:
        """Whether the order may trade at a price that is not the book's: a midpoint, or an opening."""
        return True

    def on_midnight(self) -> None:
        """Yesterday is over, and the previous close has moved on."""

    def on_day(self) -> None:
        """Today's hours and first state are set: after midnight, and when the symbol is listed."""

    def before_stop(self, state: str) -> None:
        """The symbol is about to be `halted` or `closed`. It may still trade, and nothing has expired."""

    def on_open(self) -> None:
        """The opening trades are done, and the other orders are about to enter continuous trading."""

    def on_sale(self, venue: str, qty: int, price: int) -> None:
        """A last sale on the consolidated feed."""

    def on_away_quote(self) -> None:
        """Another venue's quote has reached the consolidated feed."""

    def on_timer(self, order: Order | None) -> None:
        """A timer that it set has fallen due."""

    def on_member(self, name: str) -> None:
        """A member has been declared with an opening quote."""

    def on_appointment(self, member: str) -> None:
        """A maker's appointment has begun or ended, or an LMM's turn."""

    def on_trade(self, trade: Trade) -> None:
        """For the rulebook's `observers`: a trade here, once both sides have their fills."""

    def correction_refusal(self, trade: Trade, qty: int, price: int) -> Refusal | None:
        """Why the trade cannot be given these terms. A bust has no quantity."""
        return None

    def on_correction(self, trade: Trade, old_qty: int, qty: int) -> None:
        """For `observers`: a trade here has been adjusted, or with no `qty` busted."""

    def on_cancel(self, order: Order, qty: int, reason: str) -> None:
        """For `observers`: shares have been cancelled."""

    def on_placed(self, order: Order) -> None:
        """For `observers`: shares have come to rest in the book."""

    def on_quote(self, member: str) -> None:
        """For `observers`: a maker's new quote has been accepted, and its sides are about to arrive."""

    def on_state(self) -> None:
        """For `observers`: the symbol's state has changed."""

    def dump(self) -> Any:
        """What it must remember across a restart, its orders aside, as plain values."""
        return None

    def load(self, state: Any) -> None:
        """Take back what `dump` gave."""

    def hold(self, order: Order, qty: int) -> None:
        """Keep shares, at the back of the queue unless the order waits here already."""
        order.held += qty
        if order.holder is None:
            order.placed = self.listing.ledger.next_rank()
            order.holder = self
            self.restore(order)

    def release(self, order: Order) -> None:
        order.held = 0
        order.holder = None
        self.forget(order)

    def forget(self, order: Order) -> None:
        """Undo `restore`."""
        raise NotImplementedError


@mypyc_attr(allow_interpreted_subclasses=True)
class Improver(Mechanism):
    """Hidden interest that an incoming order meets between the book's prices."""

    def __init__(self, name: str, listing: Listing) -> None:
        super().__init__(name, listing)
        # Implied by other books: it goes before the book at an equal price, and trades through `execute`.
        self.implied = False

    def price_for(self, order: Order) -> int:
        """The price at which the order could meet it now, or NO_PRICE."""
        raise NotImplementedError

    def shares(self, order: Order, price: int, qty: int) -> list[Share]:
        """How `qty` shares of the order would be allocated there."""
        raise NotImplementedError

    def after(self, order: Order, price: int) -> int:
        """The next price, worse than `price`, at which the order could meet it, or NO_PRICE."""
        return NO_PRICE

    def execute(self, order: Order, price: int, balance: int) -> int:
        """If `implied`: fill what it can of `balance` at that price. Returns what is left."""
        raise NotImplementedError

    def take_balance(self, order: Order, balance: int) -> bool:
        """Shares of an order with options are about to rest or be cancelled. True keeps them from that."""
        return False


@mypyc_attr(allow_interpreted_subclasses=True)
class Replenisher(Mechanism):
    """Interest that comes back into the book while an incoming order is still trading."""

    def more(self, order: Order, limit: int) -> int:
        """How many such shares the order would meet if it took every price up to `limit`."""
        raise NotImplementedError


@mypyc_attr(allow_interpreted_subclasses=True)
class Opening(Mechanism):
    """How trading starts. This one starts at once, with no opening trade."""

    def __init__(self, listing: Listing) -> None:
        super().__init__("opening", listing)
        self.awake = False

    def begin(self, reason: str) -> None:
        """It is time to open, or to resume. Call `listing.day.open` now or later."""
        self.listing.day.open(reason)

    def cross(self, orders: list[Order]) -> list[Order]:
        """Make the opening trades among orders in hand, oldest first. Returns them in order of entry."""
        return orders


@mypyc_attr(allow_interpreted_subclasses=True)
class Queue(Mechanism):
    """Orders that wait out of sight, oldest first."""

    def __init__(self, name: str, listing: Listing) -> None:
        super().__init__(name, listing)
        self.orders: dict[int, Order] = {}

    def restore(self, order: Order) -> None:
        self.orders[order.number] = order

    def forget(self, order: Order) -> None:
        del self.orders[order.number]
