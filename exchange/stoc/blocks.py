"""Block crosses, which go ahead of the book by their size (CBOE Rule 52.11)."""

from typing import Final

from exchange.cboe.crossing import Crossing
from exchange.cboe.prices import home_best
from exchange.order import Order
from exchange.refusal import Refusal
from exchange.units import DOLLAR, format_price, within

MIN_SHARES: Final = 5_000
MIN_VALUE: Final = 100_000 * DOLLAR


class BlockCrossing(Crossing):
    def cross_refusal(self, order: Order, contra: Order) -> Refusal | None:
        for word in order.terms.options:
            if word not in ("cross", "customer", "short", "short-exempt"):
                return Refusal(
                    "not-eligible", f"a block cross trades whole and at once, so it cannot be {word}"
                )
        if order.qty < MIN_SHARES or order.qty * order.limit < MIN_VALUE:
            return Refusal("cross-size", "a cross must be for at least 5,000 shares and $100,000")
        return self._customer_refusal(order) or self._price_refusal(order.limit)

    def cross(self, order: Order, contra: Order) -> None:
        self.listing.trade(order, contra, order.qty, order.limit, "", False)

    def _customer_refusal(self, order: Order) -> Refusal | None:
        for buy in (True, False):
            level = self.listing.book.side(buy).by_price.get(order.limit)
            for resting in [] if level is None else level.orders():
                if resting.terms.customer and resting.held >= order.qty:
                    return Refusal(
                        "cross-size", "a cross must be larger than each customer order at its price"
                    )
        return None

    def _price_refusal(self, price: int) -> Refusal | None:
        listing = self.listing
        for buy in (True, False):
            for best in (home_best(listing, not buy), listing.rules.protection.bound(listing, buy)):
                if not within(buy, price, best):
                    quote = f"{'an offer' if buy else 'a bid'} of {format_price(best)}"
                    return Refusal(
                        "trade-through", f"a cross at {format_price(price)} trades through {quote}"
                    )
        return None
