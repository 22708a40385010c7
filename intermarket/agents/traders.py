"""The stock traders that come with the program. They have no more access than a user's own."""

from collections import deque
from decimal import Decimal
from math import exp
from typing import ClassVar

from exchange.units import SECOND
from intermarket.agents import numbers
from intermarket.agents.agent import Agent, AgentOrder, Quote, Sale
from intermarket.settings.keys import KeyTable

_HAIR = Decimal("0.000001")  # a price moved by this rounds to the next tick
_LEAN_FADES = 5 * SECOND


class Maker(Agent):
    """Quotes both sides around the value that it last heard, and leans away from what has just hit it."""

    keys: ClassVar[KeyTable] = {"every": numbers.seconds, "size": numbers.size, "spread": numbers.amount}
    every = 1.0
    size = 300
    spread = 0.02

    def on_start(self) -> None:
        self._quotes: dict[tuple[str, str], AgentOrder] = {}
        self._lean, self._leaned = 0.0, self.now
        self.on_wake()

    def on_wake(self) -> None:
        self.wake_after(self.every * (0.5 + self.random.random()))
        for venue in self.venues:
            self._requote(venue)

    def on_fill(self, order: AgentOrder, fill: Sale) -> None:
        step = self.spread / 2 * fill.qty / self.size
        self._lean, self._leaned = self._leaning() + (-step if order.side == "buy" else step), self.now

    def on_done(self, order: AgentOrder, reason: str) -> None:
        del self._quotes[order.venue, order.side]
        if reason == "filled":
            self._requote(order.venue)

    def _leaning(self) -> float:
        return self._lean * exp((self._leaned - self.now) / _LEAN_FADES)

    def _requote(self, venue: str) -> None:
        if self.state not in ("opening", "trading"):  # an opening waits for their quotes
            return
        fair = self.value() + self._leaning()
        bid = self.round_price(fair - self.spread / 2, "buy")
        ask = self.round_price(max(fair + self.spread / 2, float(bid + _HAIR)), "sell")
        for seen in (self.quote(venue), self.nbbo()) if self.order_protection else (self.quote(venue),):
            if seen.ask is not None and bid >= seen.ask:
                bid = self.round_price(seen.ask - _HAIR, "buy")
            if seen.bid is not None and ask <= seen.bid:
                ask = self.round_price(seen.bid + _HAIR, "sell")
        self._show(venue, "buy", bid)
        self._show(venue, "sell", ask)

    def _show(self, venue: str, side: str, price: Decimal) -> None:
        order = self._quotes.get((venue, side))
        if price <= 0:
            return
        if order is None:
            send = self.buy if side == "buy" else self.sell
            self._quotes[venue, side] = send(self.size, price, "post-only", venue)
        elif order.price != price or order.leaves < min(self.lot, self.size):
            self.replace(order, order.filled + self.size, price)


class NoiseTrader(Agent):
    """Buys or sells for reasons of its own: at the market, or by joining the best price for a while."""

    keys: ClassVar[KeyTable] = {
        "every": numbers.seconds,
        "size": numbers.size,
        "passive": numbers.percent,
        "patience": numbers.seconds,
    }
    every = 2.0
    size = 100
    passive = 30.0
    patience = 30.0

    def on_start(self) -> None:
        self._waiting: deque[tuple[int, AgentOrder]] = deque()
        self._next = self.now + self._interval()
        self._sleep()

    def on_wake(self) -> None:
        while self._waiting and self._waiting[0][0] <= self.now:
            order = self._waiting.popleft()[1]
            if order.leaves:
                self.cancel(order)
        if self._next <= self.now:
            self._next = self.now + self._interval()
            self._trade()
        self._sleep()

    def _interval(self) -> int:
        return round(self.random.expovariate(1 / self.every) * SECOND)

    def _sleep(self) -> None:
        until = min(self._next, self._waiting[0][0]) if self._waiting else self._next
        self.wake_after((until - self.now) / SECOND)

    def _trade(self) -> None:
        # The same draws whatever the market does, so that runs of one seed get the same orders.
        draw = self.random
        buy, passive, pick = draw.random() < 0.5, draw.random() * 100 < self.passive, draw.random()
        qty = max(round(self.size * draw.lognormvariate(-0.4, 0.9)), 1)
        if qty >= self.lot * 0.6:
            qty = max(round(qty / self.lot), 1) * self.lot
        nbbo, send = self.nbbo(), self.buy if buy else self.sell
        if self.state != "trading" or nbbo.bid is None or nbbo.ask is None:
            return
        if passive:
            venue = self.venues[int(pick * len(self.venues))]
            order = send(qty, nbbo.bid if buy else nbbo.ask, "", venue)
            self._waiting.append((self.now + round(self.patience * SECOND), order))
        else:
            venues = [quote.venue for quote in _best(self, buy)] or self.venues
            send(qty, None, "", venues[int(pick * len(venues))])


class InformedTrader(Agent):
    """Hears the value before the makers do, and takes the best quote if it is wrong by more than `edge`."""

    keys: ClassVar[KeyTable] = {"every": numbers.seconds, "size": numbers.size, "edge": numbers.amount}
    every = 1.0
    size = 200
    edge = 0.0

    def on_start(self) -> None:
        self._sleep()

    def _sleep(self) -> None:
        self.wake_after(self.random.expovariate(1 / self.every))

    def on_wake(self) -> None:
        self._sleep()
        if self.state != "trading":
            return
        value = self.value()
        for quote in _best(self, True):
            if quote.ask is not None and float(quote.ask) + self.edge < value:
                self.buy(min(self.size, quote.ask_qty), quote.ask, "ioc", quote.venue)
        for quote in _best(self, False):
            if quote.bid is not None and float(quote.bid) - self.edge > value:
                self.sell(min(self.size, quote.bid_qty), quote.bid, "ioc", quote.venue)


class Arbitrageur(Agent):
    """When one venue's quote moves, it races to sweep the quotes that others have not yet moved."""

    keys: ClassVar[KeyTable] = {"edge": numbers.amount}
    edge = 0.0

    def on_start(self) -> None:
        self._last = {venue: self.quote(venue) for venue in self.venues}

    def on_quote(self, quote: Quote) -> None:
        last, self._last[quote.venue] = self._last[quote.venue], quote
        if quote.bid is None or quote.ask is None or self.state != "trading":
            return
        rose, fell = last.bid is None or quote.bid > last.bid, last.ask is None or quote.ask < last.ask
        if not (rose or fell):
            return
        busy = {order.venue for order in self.orders}
        for other in self._last.values():
            if other.venue == quote.venue or other.venue in busy:
                continue
            # Only the side that improved is news: the other may merely have been taken.
            half = (quote.ask - quote.bid) / 2
            if other.bid is not None and other.ask is not None:
                half = min(half, (other.ask - other.bid) / 2)
            if rose and other.ask is not None and quote.bid + half - other.ask > self.edge:
                self.buy(other.ask_qty, other.ask, "iso", other.venue)
            elif fell and other.bid is not None and other.bid - (quote.ask - half) > self.edge:
                self.sell(other.bid_qty, other.bid, "iso", other.venue)


def _best(agent: Agent, buy: bool) -> list[Quote]:
    """The quotes of the agent's venues that have the best price for a buyer, or for a seller."""
    quotes = [agent.quote(venue) for venue in agent.venues]
    if buy:
        asks = [quote.ask for quote in quotes if quote.ask is not None]
        return [quote for quote in quotes if asks and quote.ask == min(asks)]
    bids = [quote.bid for quote in quotes if quote.bid is not None]
    return [quote for quote in quotes if bids and quote.bid == max(bids)]
