"""The quote lock (CBOE Rule 6.45A(d)): makers' quotes that lock get a counting period before they trade."""

from typing import Any

from exchange.allocation import Share
from exchange.arrival import refresh_reserves
from exchange.cboe.prices import reaches, top
from exchange.cboe.priority import Priority, trade_in_pairs
from exchange.hybrid.exposure import ExposingPriority
from exchange.level import Level
from exchange.listing import Listing
from exchange.mechanism import Mechanism
from exchange.order import Order
from exchange.units import NO_PRICE


def locked_price(listing: Listing) -> int:
    """Nothing but two quotes can lock a book that is trading."""
    bid, ask = top(listing, True), top(listing, False)
    return bid.price if bid is not None and ask is not None and bid.price == ask.price else NO_PRICE


def would_lock(listing: Listing, order: Order) -> bool:
    """Whether the order would lock or cross a displayed home order, quote locks aside."""
    level = top(listing, not order.buy)
    if level is None or order.terms.minimum or not reaches(order, level.price):
        return False
    if not order.terms.quote or order.price != level.price:
        return True
    return any(resting.shown and not resting.terms.quote for resting in level.orders())


class LockingPriority(ExposingPriority):
    """A quote trades with the orders at its own price, and not yet with the quotes."""

    def allocate(self, level: Level, qty: int, incoming: Order) -> list[Share]:
        if incoming.terms.quote and incoming.price == level.price:
            return self.divide([order for order in level.orders() if not order.terms.quote], qty)
        return super().allocate(level, qty, incoming)


class QuoteLocks(Mechanism):
    """The period starts when the book locks at a price, and quotes that join do not prolong it."""

    def __init__(self, listing: Listing, priority: Priority, period: int) -> None:
        super().__init__("quote-lock", listing)
        self._priority = priority
        self._period = period
        self._price = NO_PRICE
        self._ends = 0

    def dump(self) -> Any:
        return None if self._price == NO_PRICE else [self._price, self._ends]

    def load(self, state: Any) -> None:
        self._price, self._ends = state

    def before_stop(self, state: str) -> None:
        self._price = NO_PRICE

    def step(self) -> bool:
        listing = self.listing
        price, now = locked_price(listing), listing.ledger.clock.now
        if price != self._price:
            self._price, self._ends = price, now + self._period
            if price != NO_PRICE:
                listing.announce("quote-lock", (listing.symbol, price))
                self.wake(self._ends, None)
        if price == NO_PRICE or now < self._ends:
            return False
        self._trade(listing.book.bids.by_price[price], listing.book.asks.by_price[price])
        return True

    def _trade(self, bid: Level, ask: Level) -> None:
        listing = self.listing
        bids = [order for order in bid.orders() if order.shown]
        asks = [order for order in ask.orders() if order.shown]
        volume = min(sum([order.held for order in bids]), sum([order.held for order in asks]))
        exception = "crossed" if listing.rules.protection.is_crossed(listing) else ""
        divide = self._priority.divide
        trade_in_pairs(listing, divide(bids, volume), divide(asks, volume), bid.price, exception)
        refresh_reserves(listing)
