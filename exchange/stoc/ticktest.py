"""Sell plus and buy minus: orders that never push the last sale further their own way."""

from typing import Any

from exchange.arrival import arrive
from exchange.events import Trade
from exchange.listing import Listing
from exchange.mechanism import Mechanism
from exchange.order import Order, arrival
from exchange.refusal import Refusal
from exchange.units import NO_PRICE, within


class TickTest(Mechanism):
    def __init__(self, listing: Listing) -> None:
        super().__init__("tick-test", listing)
        self._last = NO_PRICE
        self._change = 0  # the last change of price
        self._moved = True
        self._resting: dict[int, Order] = {}
        listing.book.watchers.append(self)

    def dump(self) -> Any:
        return [self._last, self._change]

    def load(self, state: Any) -> None:
        self._last, self._change = state

    def refusal(self, order: Order) -> Refusal | None:
        if ("plus" if order.buy else "minus") in order.terms.options:
            return Refusal("not-eligible", "plus is for a sale, and minus for a purchase")
        return None

    def claim(self, order: Order, qty: int) -> bool:
        if self._moved and self._resting and self.listing.trading:
            self._move_barred(not order.buy)
        if not order.terms.tick_test:
            return False
        if order.level is not None:
            # Shares that have come back join the part that rests, unless the price has moved meanwhile.
            if self._price(order) == order.wanted_price():
                return False
            self.listing.lift(order, "repriced")
            arrive(self.listing, order)
            return True
        _work_at(order, self._price(order))
        return False

    def permits(self, order: Order, price: int) -> bool:
        bound = self._bound(order.buy) if order.terms.tick_test else NO_PRICE
        return bound == NO_PRICE or within(order.buy, price, bound)

    def on_sale(self, venue: str, qty: int, price: int) -> None:
        if price != self._last:
            self._change = 0 if self._last == NO_PRICE else price - self._last
            self._last = price
            self._moved = True

    def on_trade(self, trade: Trade) -> None:
        """An incoming order's own trade is the last sale, so it goes on to no worse price."""
        order = trade.buyer if trade.aggressor == "buy" else trade.seller
        if order.terms.tick_test and order.holder is None and order.leaves:
            _work_at(order, self._price(order))

    def on_rest(self, order: Order) -> None:
        if order.terms.tick_test:
            self._resting[order.number] = order

    def on_leave(self, order: Order) -> None:
        self._resting.pop(order.number, None)

    def collect_movers(self, movers: list[Order]) -> None:
        if self._moved:
            self._moved = False
            movers += self._movers()

    def _movers(self) -> list[Order]:
        return [order for order in self._resting.values() if self._price(order) != order.wanted_price()]

    def _move_barred(self, buy: bool) -> None:
        """Where orders arrive in one instant, a sale by one may bar a price that the next would meet."""
        while barred := [each for each in self._movers() if each.buy == buy and self._is_barred(each)]:
            barred.sort(key=arrival)
            for order in barred:
                self.listing.lift(order, "repriced")
            for order in barred:
                arrive(self.listing, order)

    def _is_barred(self, order: Order) -> bool:
        return not self.permits(order, order.price)

    def _bound(self, buy: bool) -> int:
        """The most aggressive price that the test allows."""
        if self._last == NO_PRICE:
            return NO_PRICE
        ticks = self.listing.rules.ticks
        if buy:
            return max(ticks.floor(self._last - 1 if self._change > 0 else self._last), ticks.fine)
        return ticks.ceiling(self._last + 1 if self._change < 0 else self._last)

    def _price(self, order: Order) -> int:
        bound = self._bound(order.buy)
        if bound == NO_PRICE or (order.limit != NO_PRICE and within(order.buy, order.limit, bound)):
            return order.limit
        return bound


def _work_at(order: Order, price: int) -> None:
    order.price = price
    order.remember("tick-test", price)
