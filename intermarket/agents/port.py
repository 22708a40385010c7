"""One agent's lines to the venues. Everything that it knows or does passes through here, late."""

from __future__ import annotations

import operator
from collections.abc import Callable
from decimal import Decimal
from functools import partial
from random import Random
from typing import Any, NamedTuple

from exchange.cboe import commands, quotes
from exchange.events import Row
from exchange.hybrid.spec import SeriesSpec
from exchange.order import Order
from exchange.terms import PLAIN, Terms
from exchange.ticks import Ticks
from exchange.units import MICROSECOND, NO_PRICE, SECOND
from intermarket.agents.agent import Agent, AgentOrder, Price, Quote, Sale
from intermarket.agents.dollars import dollars, dollars_or_none, millionths
from intermarket.agents.floor import NATIONAL, Floor
from intermarket.agents.spec import AgentSpec
from intermarket.agents.userclass import blame
from intermarket.scenario.options import read_options
from router.market import Market

MAX_OPEN = 10_000
_LARGEST = 10**17


class Series(NamedTuple):
    """What any member knows of an option."""

    symbol: str
    spec: SeriesSpec
    ticks: Ticks


class Port:
    def __init__(self, floor: Floor, spec: AgentSpec, symbol: str) -> None:
        market = floor.market
        self.open: dict[AgentOrder, Order | None] = {}  # with the venue's order, once it has arrived
        self._floor = floor
        self._spec = spec
        self._symbol = symbol
        self._listing = market.home.listings[symbol]
        self._home = market.home.name
        self._stopped = False
        self._wakes = 0
        self._terms = {"": PLAIN}
        everywhere = (*market.venues, *spec.delays)
        venues = spec.venues or (everywhere if spec.trader.everywhere else everywhere[:1])
        self._delays = {venue: spec.delay_to(venue) for venue in venues}
        self._tapes = {venue: floor.tape(venue, symbol) for venue in venues}
        self._national = floor.tape(NATIONAL, symbol)
        floor.states(symbol)
        if spec.news is not None:
            floor.fundamental(symbol)  # its path starts now, whenever it is first asked for
        floor.after(0, self._tell, self._start)

    @property
    def now(self) -> int:
        return self._floor.market.agenda.now

    @property
    def order_protection(self) -> bool:
        return self._listing.protects

    def stop(self) -> None:
        """As when a member disconnects: its orders are cancelled, and it hears no more."""
        self._stopped = True
        for tape in self._tapes.values():
            tape.quote_hearers.pop(self, None)
            tape.sale_hearers.pop(self, None)
        for sent in list(self.open):
            self._on_cancel(sent)

    def state(self, symbol: str) -> str:
        return self._floor.states(symbol).at(self.now - self._spec.delay_to(self._home))

    def appointments(self) -> list[Series]:
        """The options on its symbol in which it is a maker."""
        return [
            Series(listing.symbol, spec, listing.rules.ticks)
            for listing in self._floor.market.home.listings.values()
            if isinstance(spec := listing.spec, SeriesSpec)
            and spec.underlying == self._symbol
            and spec.strike
            if self._spec.name in (spec.dpm, *spec.makers, *spec.lmms)
        ]

    def quote(self, venue: str) -> Quote:
        delay = self._delay(venue)
        return self._tapes[venue].quotes.at(self.now - delay)

    def nbbo(self) -> Quote:
        return self._national.quotes.at(self.now - self._spec.delay)

    def value(self) -> float:
        if self._spec.news is None:
            raise ValueError(
                "this agent gets no news of the fundamental value: declare it with news=DURATION"
            )
        return self._floor.fundamental(self._symbol).at(self.now - self._spec.news, self.now)

    def round_price(self, price: Price, buy: bool) -> Decimal:
        return dollars(self._listing.rules.ticks.passive(buy, millionths(price)))

    def wake_after(self, seconds: float) -> None:
        self._wakes += 1
        self._floor.after(max(round(seconds * SECOND), MICROSECOND), self._on_wake, self._wakes)

    def send(self, buy: bool, qty: int, price: Price | None, options: str, venue: str) -> AgentOrder:
        if len(self.open) >= MAX_OPEN:
            raise ValueError(f"an agent may have {MAX_OPEN:,} open orders in a symbol")
        venue, qty = venue or self._agent.venues[0], _bounded(qty)
        delay, limit = self._delay(venue), NO_PRICE if price is None else _bounded(millionths(price))
        terms = self._terms.get(options) or Terms(read_options(options.split(), self.now))
        if "=" not in options:
            self._terms[options] = terms
        sent = AgentOrder(venue, "buy" if buy else "sell", qty, dollars_or_none(limit), qty)
        self.open[sent] = None
        self._floor.after(delay, self._on_order, sent, buy, qty, limit, terms)
        return sent

    def send_quote(self, series: str, bid: int, ask: int, qty: int) -> list[AgentOrder]:
        """A maker's quote at home, in place of its last. Returns the sides: it has no bid at zero or less."""
        prices = {"buy": bid, "sell": ask} if bid > 0 else {"sell": ask}
        sides = [AgentOrder(self._home, side, qty, dollars(price), qty) for side, price in prices.items()]
        self.open.update(dict.fromkeys(sides))
        delay = self._spec.delay_to(self._home)
        self._floor.after(delay, self._on_quote, sides, series, prices.get("buy", NO_PRICE), ask, qty)
        return sides

    def replace(self, sent: AgentOrder, qty: int | None, price: Price | None) -> None:
        qty, limit = (
            None if qty is None else _bounded(qty),
            None if price is None else _bounded(millionths(price)),
        )
        self._floor.after(self._delay(sent.venue), self._on_replace, sent, qty, limit)

    def cancel(self, sent: AgentOrder) -> None:
        self._floor.after(self._delay(sent.venue), self._on_cancel, sent)

    def _delay(self, venue: str) -> int:
        if venue not in self._delays:
            raise ValueError(f"{venue!r} is not one of this agent's venues: {', '.join(self._delays)}")
        return self._delays[venue]

    def _start(self) -> None:
        spec = self._spec
        agent = self._agent = spec.trader.make()
        vars(agent).update(spec.settings)
        agent.name, agent.symbol, agent.venues = spec.name, self._symbol, tuple(self._delays)
        agent.lot, agent._port = self._listing.spec.lot, self
        agent.random = Random(f"agent {spec.name} {self._symbol} {spec.seed + self._floor.seed}")
        for venue, tape in self._tapes.items():
            later = partial(self._floor.after, self._delays[venue], self._tell)
            if type(agent).on_quote is not Agent.on_quote:
                tape.quote_hearers[self] = partial(later, agent.on_quote)
            if type(agent).on_sale is not Agent.on_sale:
                tape.sale_hearers[self] = partial(later, agent.on_sale)
        agent.on_start()

    def _tell(self, hear: Callable[..., None], *args: Any) -> None:
        if self._stopped:
            return
        try:
            hear(*args)
        except (Exception, SystemExit) as error:
            fault = blame(error, self._spec.trader.file, f"the agent {self._spec.name}")
            if self._floor.stage.pace is None:  # only a live market goes on without it
                raise fault from error
            self._floor.stage.note("warning", f"{fault}; it is stopped, and its orders are cancelled")
            self.stop()

    def _on_wake(self, number: int) -> None:
        if number == self._wakes:
            self._tell(self._agent.on_wake)

    # At the venue.

    def _on_order(self, sent: AgentOrder, buy: bool, qty: int, limit: int, terms: Terms) -> None:
        if self._stopped:
            return
        order = Order(self._new_id(), self._spec.name, self._symbol, buy, qty, limit, terms)
        self._report_on(order, sent)
        self._floor.market.venues[sent.venue].submit(order)

    def _on_quote(self, sides: list[AgentOrder], series: str, bid: int, ask: int, qty: int) -> None:
        if self._stopped:
            return
        floor = self._floor
        quote = quotes.Quote(self._new_id(), self._spec.name, series, bid, qty, ask, qty, {})
        for order, sent in zip(quote.sides(), sides, strict=True):
            self._report_on(order, sent)
        if (refusal := commands.quote(floor.market.home, quote)) is not None:
            # The one event names the quote, and not its sides.
            floor.finish(floor.market.home, quote.id)
            for sent in sides:
                floor.after(self._spec.delay_to(self._home), self._on_done, sent, refusal.reason)

    def _new_id(self) -> str:
        """The market's own count outlives a restart, so no ID comes twice."""
        return f"{self._spec.name}:{self._floor.market.ledger.last_number + 1}"

    def _report_on(self, order: Order, sent: AgentOrder) -> None:
        self.open[sent] = order
        delay = self._spec.delay_to(sent.venue)
        self._floor.senders[order.id] = partial(self._floor.after, delay, self._on_report, sent)

    def _on_replace(self, sent: AgentOrder, qty: int | None, limit: int | None) -> None:
        order = self.open.get(sent)
        if order is not None and order.leaves:
            qty, limit = order.qty if qty is None else qty, order.limit if limit is None else limit
            self._floor.market.venues[sent.venue].replace(order, qty, limit, order.terms)

    def _on_cancel(self, sent: AgentOrder) -> None:
        order = self.open.get(sent)
        if order is not None and order.leaves and not order.ending:
            self._floor.market.venues[sent.venue].cancel(order)

    # Back at the agent.

    def _on_report(self, sent: AgentOrder, row: Row) -> None:
        name, _, _, _, *values = row
        reason = "filled"
        if name == "fill":
            _, qty, price, venue = values[:4]
            self._on_fill(sent, Sale(venue, qty, dollars(price)))
        elif name == "replaced":
            qty, price = values[:2]
            sent.leaves += qty - sent.qty
            sent.qty, sent.price = qty, dollars_or_none(price)
        elif name == "cancelled":
            qty, reason = values[:2]
            sent.leaves -= qty
        else:
            sent.leaves, reason = 0, values[0]
        if sent.leaves <= 0:
            self._on_done(sent, reason)

    def _on_fill(self, sent: AgentOrder, fill: Sale) -> None:
        agent, bought = self._agent, fill.qty if sent.side == "buy" else -fill.qty
        sent.filled += fill.qty
        sent.leaves -= fill.qty
        agent.position += bought
        agent.cash -= bought * fill.price
        self._tell(agent.on_fill, sent, fill)

    def _on_done(self, sent: AgentOrder, reason: str) -> None:
        sent.leaves = 0
        if (order := self.open.pop(sent, None)) is not None:
            self._floor.finish(self._floor.market.venues[sent.venue], order.id)
            self._tell(self._agent.on_done, sent, reason)


def _bounded(number: int) -> int:
    """A venue rejects what is out of its range, but it takes no number that it cannot store."""
    if not abs(number := operator.index(number)) < _LARGEST:
        raise ValueError("the quantity or the price is far too large")
    return number


def start_agent(floor: Floor, spec: AgentSpec) -> None:
    """In place of any agent of that name, whether of this process or of one before a restart."""
    keys, ports = floor.running.get(spec.name, (None, []))
    if keys == spec.keys:
        return
    for port in ports:
        port.stop()
    if keys is None:
        floor.after(0, cancel_leftovers, floor.market, spec.name)
    floor.running[spec.name] = (
        spec.keys,
        [Port(floor, spec, symbol) for symbol in spec.symbols if spec.active],
    )


def cancel_leftovers(market: Market, agent: str) -> None:
    """The orders that an agent had open before a restart."""
    prefix = f"{agent}:"
    for venue in market.venues.values():
        for order in [order for id, order in venue.orders.items() if order.leaves and id.startswith(prefix)]:
            if order.member == agent and not order.ending:
                venue.cancel(order)
