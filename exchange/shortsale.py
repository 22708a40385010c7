"""The short sale price test (Regulation SHO Rule 201)."""

from typing import Any

from exchange.arrival import arrive
from exchange.ladder import Ladder
from exchange.listing import Listing
from exchange.mechanism import Mechanism
from exchange.order import Order
from exchange.units import NO_BID, NO_PRICE


class ShortSaleRule(Mechanism):
    """While the test is on, a short sale works one tick above the national best bid, and follows it down."""

    def __init__(self, listing: Listing) -> None:
        super().__init__("short-sale", listing)
        self._days = 0  # for which the test is on, today included
        self._fallen = False  # the order that made the price fall finishes first
        self._raised: dict[int, dict[int, Order]] = {}  # resting above their own price, by where they rest
        self._never_displayed = Ladder()  # these must stay above the bid as it rises
        listing.book.watchers.append(self)

    def dump(self) -> Any:
        return self._days

    def load(self, state: Any) -> None:
        self._days = state

    def on_midnight(self) -> None:
        self._set_days(max(self._days - 1, 0))

    def on_sale(self, venue: str, qty: int, price: int) -> None:
        close = self.listing.close
        if close != NO_PRICE and price * 10 <= close * 9 and self.listing.day.in_session():
            self._fallen = True

    def on_open(self) -> None:
        self._take_effect()

    def step_while_stopped(self) -> bool:
        self._take_effect()
        return False

    def claim(self, order: Order, qty: int) -> bool:
        if not order.terms.short or order.terms.mpm:
            return False
        if order.holder is not None:
            if order.level is None or not self._days or order.price > self.listing.national_bid():
                return False
            # Returned shares were never displayed, so the whole order takes the test again.
            self.listing.lift(order, "repriced")
            arrive(self.listing, order)
            return True
        order.price = self._permitted_price(order)
        return False

    def restricts(self, order: Order) -> bool:
        return self._days > 0 and order.terms.short

    def permits(self, order: Order, price: int) -> bool:
        return not self.restricts(order) or price > self.listing.national_bid()

    def on_rest(self, order: Order) -> None:
        if order.terms.short and order.price > order.wanted_price():
            self._raised.setdefault(order.price, {})[order.number] = order
        if order.terms.short and order.terms.minimum:
            self._never_displayed.add(-order.price, order)

    def on_leave(self, order: Order) -> None:
        if order.terms.short and order.terms.minimum:
            self._never_displayed.remove(-order.price, order)
        orders = self._raised.get(order.price)
        if orders is not None and orders.pop(order.number, None) is not None and not orders:
            del self._raised[order.price]

    def collect_movers(self, movers: list[Order]) -> None:
        self._take_effect()
        if self._days and not self._never_displayed.is_empty():
            movers.extend(self._never_displayed.oldest_first(-self.listing.national_bid()))
        if not self._raised:
            return
        lowest = self._lowest_price()
        if self._days and lowest == NO_PRICE:
            return
        for price, orders in self._raised.items():
            if price > max(lowest, self.listing.lower_band):
                movers.extend(orders.values())

    def _permitted_price(self, order: Order) -> int:
        price = order.wanted_price()
        lowest = self._lowest_price()
        if price == NO_PRICE and lowest == NO_PRICE:
            return NO_PRICE
        return max(price, lowest, self.listing.lower_band)

    def _lowest_price(self) -> int:
        bid = self.listing.national_bid()
        return self.listing.rules.ticks.ceiling(bid + 1) if self._days and bid != NO_BID else NO_PRICE

    def _take_effect(self) -> None:
        if self._fallen:
            self._fallen = False
            self._set_days(2)

    def _set_days(self, days: int) -> None:
        if bool(days) != bool(self._days):
            self.listing.announce("short-sale", (self.listing.symbol, "on" if days else "off"))
        self._days = days
