"""One symbol at one venue: its book, its rulebook, and what can happen to an order's shares."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from exchange.book import Book
from exchange.day import Day
from exchange.events import Cancelled, Fill, Rested, Row, Trade
from exchange.mechanism import Mechanism
from exchange.order import Order
from exchange.outside import Outside
from exchange.rulebook import Rulebook
from exchange.spec import SymbolSpec
from exchange.units import NO_ASK, NO_BID, NO_LOWER_BAND, NO_PRICE, NO_UPPER_BAND

if TYPE_CHECKING:
    from exchange.venue import Venue


class Listing:
    def __init__(
        self, venue: Venue, spec: SymbolSpec, outside: Outside, compose: Callable[[Listing], Rulebook]
    ) -> None:
        self.venue = venue
        self.ledger = venue.ledger
        self.spec = spec
        self.symbol = spec.name
        self.outside = outside
        self.book = Book(spec.lot)
        self.state = "trading"
        self.trading = True
        self.last_sale = NO_PRICE
        self.close = spec.close  # the previous day's
        self.lower_band = NO_LOWER_BAND
        self.upper_band = NO_UPPER_BAND
        self.protects = spec.order_protection
        self.firm = True  # a non-firm market has no protected quotation
        self.unsettled = False
        self.changed = False
        self.restated = True  # since the journal last stored its state
        self.awake: list[Mechanism] = []
        self.day = Day(self)
        self.rules = compose(self)
        if self.day not in self.rules.mechanisms:
            self.rules.mechanisms.insert(0, self.day)
        self.awake = [mechanism for mechanism in self.rules.mechanisms if mechanism.awake]

    def find_awake(self) -> None:
        """A mechanism has woken or gone to sleep. The list is a new one, so a loop over the old goes on."""
        self.awake = [mechanism for mechanism in self.rules.mechanisms if mechanism.awake]
        self.restated = True
        self.outside.follow(bool(self.awake))

    def find(self, name: str) -> Mechanism | None:
        for mechanism in self.rules.mechanisms:
            if mechanism.name == name:
                return mechanism
        return None

    def announce(self, name: str, values: Row) -> None:
        self.ledger.notice(self.venue.name, name, values)

    def dump(self) -> dict[str, Any]:
        """What it must remember across a restart, its orders aside."""
        state: dict[str, Any] = {"state": self.state, "last-sale": self.last_sale, "close": self.close}
        if not self.firm:
            state["firm"] = False
        for mechanism in self.rules.mechanisms:
            kept = mechanism.dump()
            if kept is not None:
                state[mechanism.name] = kept
        return state

    def load(self, state: dict[str, Any]) -> None:
        self.state = state["state"]
        self.trading = self.state == "trading"
        self.last_sale = state["last-sale"]
        self.close = state["close"]
        self.firm = state.get("firm", True)
        self.day.set_awake(not self.trading)
        for mechanism in self.rules.mechanisms:
            if mechanism.name in state:
                mechanism.load(state[mechanism.name])

    def protected_bid(self) -> int:
        return self.book.bids.protected.price() if self.trading and self.firm else NO_BID

    def protected_ask(self) -> int:
        return self.book.asks.protected.price() if self.trading and self.firm else NO_ASK

    def national_bid(self) -> int:
        return max(self.outside.published_bid, self.protected_bid())

    def national_ask(self) -> int:
        return min(self.outside.published_ask, self.protected_ask())

    def midpoint(self) -> int:
        """Of the NBBO, or NO_PRICE if that is one-sided or crossed."""
        bid, ask = self.national_bid(), self.national_ask()
        return (bid + ask) // 2 if NO_BID < bid <= ask < NO_ASK else NO_PRICE

    def permits(self, order: Order, price: int) -> bool:
        """Whether the order may trade at a midpoint or an opening price."""
        for mechanism in self.awake:  # noqa: SIM110 (a generator is slow here)
            if not mechanism.permits(order, price):
                return False
        return True

    def rest(self, order: Order, qty: int) -> None:
        """Put shares in the book. They join any part of the order that is there, in its place."""
        display = order.terms.display
        if not order.shown:
            order.placed = self.ledger.next_rank()
        shown = min(order.held + qty, display) if display else order.held + qty
        if order.terms.minimum:
            shown = 0
        joins_reserve = display > 0 and order.shown > 0
        if joins_reserve and order.held > order.shown:
            shown = order.shown
        self.book.add(order, qty, shown - order.shown)
        if joins_reserve and order.level is not None:
            order.level.sort_hidden()
        self.ledger.touch(order)
        if not order.quiet:
            self.ledger.events.append(Rested(self.ledger.clock.now, self.venue.name, order))
        for observer in self.rules.observers:
            observer.on_placed(order)

    def lift(self, order: Order, reason: str) -> None:
        """Take a waiting order into hand, so that it can arrive again."""
        holder = order.holder
        if holder is not None:
            holder.release(order)
            if holder is self.book and not order.quiet:
                self.ledger.notice(self.venue.name, "lifted", (order.id, reason))
            elif order.terms.rung:
                self.announce("rung", (order.id, 0, order.price))

    def trade(
        self, order: Order, contra: Order, qty: int, price: int, exception: str, incoming: bool
    ) -> Trade:
        """Trade `order` with `contra`. An `incoming` order's shares are in hand; any others are held."""
        if not incoming and order.holder is not None:
            order.holder.take(order, qty)
        if contra.holder is not None:
            contra.holder.take(contra, qty)
        venue = self.venue
        buyer = order if order.buy else contra
        seller = contra if order.buy else order
        aggressor = order.side() if incoming else "none"
        trade = Trade(
            self.ledger.clock.now, venue.name, venue.next_trade_id(), buyer, seller, qty, price, aggressor
        )
        if self.protects:
            trade.exception = self.outside.exception(price, exception)
        self.ledger.events.append(trade)
        if not (buyer.quiet and seller.quiet) or buyer.terms.part or seller.terms.part:
            venue.trades.append(trade)
            if price != self.last_sale:
                venue.review.note(trade, self.close if self.last_sale == NO_PRICE else self.last_sale)
        self.fill(order, qty, price, trade, venue.name)
        self.fill(contra, qty, price, trade, venue.name)
        self.outside.report_trade(qty, price)
        self.on_sale(venue.name, qty, price)
        for observer in self.rules.observers:
            observer.on_trade(trade)
        return trade

    def fill(self, order: Order, qty: int, price: int, trade: Trade | None, market: str) -> None:
        order.leaves -= qty
        order.filled += qty
        order.value += qty * price
        self.ledger.touch(order)
        if not order.quiet:
            fill = Fill(self.ledger.clock.now, self.venue.name, order, qty, price, trade)
            fill.market = market
            self.ledger.events.append(fill)

    def cancel_shares(self, order: Order, qty: int, reason: str) -> None:
        """Cancel shares that are in hand."""
        order.leaves -= qty
        order.cancelled = True
        self.ledger.touch(order)
        if not order.quiet:
            self.ledger.events.append(Cancelled(self.ledger.clock.now, self.venue.name, order, qty, reason))
        for observer in self.rules.observers:
            observer.on_cancel(order, qty, reason)

    def withdraw(self, order: Order, reason: str) -> None:
        """Cancel the order: its shares at home now, and those away as they return."""
        if self.book.keeper is not None and order.holder is not None:
            order.holder.before_withdraw(order)
            if not order.leaves:
                return
        if order.holder is not None:
            order.holder.release(order)
        order.ending = reason
        self.ledger.touch(order)
        self.ledger.stir(self)
        if order.leaves > order.away:
            self.cancel_shares(order, order.leaves - order.away, reason)

    def on_sale(self, venue: str, qty: int, price: int) -> None:
        self.last_sale = price
        self.stir_for(True)
        for mechanism in self.awake:
            mechanism.on_sale(venue, qty, price)

    def on_away_quote(self) -> None:
        self.ledger.stir(self)
        for mechanism in self.awake:
            mechanism.on_away_quote()

    def stir_for(self, plain: bool) -> None:
        """Where no rule is awake, a plain order changes no state that the journal must store again."""
        if plain and self.rules.still_when_asleep and not self.awake:
            self.ledger.nudge(self)
        else:
            self.ledger.stir(self)
