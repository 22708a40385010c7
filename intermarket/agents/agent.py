"""What an agent is: a member's trading program for one symbol. Prices are Decimal dollars."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from random import Random
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple

if TYPE_CHECKING:
    from intermarket.agents.port import Port

Price = Decimal | float | int | str


class Quote(NamedTuple):
    """Protected prices and sizes. An empty side has no price and no shares."""

    venue: str
    bid: Decimal | None
    bid_qty: int
    ask: Decimal | None
    ask_qty: int


class Sale(NamedTuple):
    venue: str
    qty: int
    price: Decimal


@dataclass(eq=False)
class AgentOrder:
    """An order as its sender knows it: by the reports that have reached it."""

    venue: str
    side: str
    qty: int
    price: Decimal | None
    leaves: int
    filled: int = 0


class Agent:
    """Override the `on_` methods. All that an agent sends or hears takes its delay to that venue."""

    # The keys of its declaration, each with what reads its text. A value becomes an attribute.
    keys: ClassVar[Mapping[str, Callable[[str], Any]]] = {}

    name: str
    symbol: str
    venues: tuple[str, ...]
    lot: int
    random: Random
    position: int = 0
    cash: Decimal = Decimal(0)
    _port: Port

    def on_start(self) -> None:
        pass

    def on_wake(self) -> None:
        pass

    def on_quote(self, quote: Quote) -> None:
        """One of its venues has changed its quote."""

    def on_sale(self, sale: Sale) -> None:
        """There has been a trade at one of its venues."""

    def on_fill(self, order: AgentOrder, fill: Sale) -> None:
        pass

    def on_done(self, order: AgentOrder, reason: str) -> None:
        """The order is `filled`, or was cancelled or rejected for `reason`."""

    @property
    def now(self) -> int:
        """The market's clock, in nanoseconds since 1970."""
        return self._port.now

    @property
    def state(self) -> str:
        """The symbol's state at the home venue: `trading`, `halted` and so on."""
        return self._port.state(self.symbol)

    @property
    def order_protection(self) -> bool:
        """Whether the symbol has order protection, so that an order may not lock another venue's quote."""
        return self._port.order_protection

    @property
    def orders(self) -> list[AgentOrder]:
        """Its open orders, oldest first."""
        return list(self._port.open)

    def quote(self, venue: str) -> Quote:
        """The latest quote to have reached it from one of its venues."""
        return self._port.quote(venue)

    def nbbo(self) -> Quote:
        """The consolidated feed's best prices, with the shares shown at them."""
        return self._port.nbbo()

    def value(self) -> float:
        """The fundamental value in dollars, as old as its `news` key says."""
        return self._port.value()

    def round_price(self, price: Price, side: str) -> Decimal:
        """The nearest tick that is no more aggressive for a `buy` or a `sell`."""
        if side not in ("buy", "sell"):
            raise ValueError(f'the side is "buy" or "sell", not {side!r}')
        return self._port.round_price(price, side == "buy")

    def buy(self, qty: int, price: Price | None = None, options: str = "", venue: str = "") -> AgentOrder:
        """No price makes a market order. `options` are a script's words. The default venue is its first."""
        return self._port.send(True, qty, price, options, venue)

    def sell(self, qty: int, price: Price | None = None, options: str = "", venue: str = "") -> AgentOrder:
        return self._port.send(False, qty, price, options, venue)

    def replace(self, order: AgentOrder, qty: int | None = None, price: Price | None = None) -> None:
        """`qty` is the new total, fills included. What is left out stays as it is."""
        self._port.replace(order, qty, price)

    def cancel(self, order: AgentOrder) -> None:
        self._port.cancel(order)

    def wake_after(self, seconds: float) -> None:
        """Have `on_wake` called once, in place of any wake that is pending."""
        self._port.wake_after(seconds)
