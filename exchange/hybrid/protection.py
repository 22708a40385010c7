"""Order protection in options.

In a crossed market an order trades at home's best price alone, and only if that is the NBBO on its side. A
balance that would lock or cross a home order that it may not take is cancelled.
"""

from exchange.cboe.prices import top
from exchange.hybrid.locks import would_lock
from exchange.listing import Listing
from exchange.order import Order
from exchange.protection import Protection, Routing
from exchange.units import NO_PRICE, within


class Unprotected(Protection):
    def locks_home(self, listing: Listing, order: Order) -> bool:
        return would_lock(listing, order)


class OptionsRouting(Routing):
    def when_crossed(self, listing: Listing, order: Order) -> Protection | None:
        if order.terms.part:
            return None  # legging has made sure of its prices already
        level = top(listing, not order.buy)
        is_nbbo = level is not None and within(order.buy, level.price, self.bound(listing, order.buy))
        return _Confined(level.price if level is not None and is_nbbo else NO_PRICE)

    def meet(self, listing: Listing, order: Order, balance: int, home_is_empty: bool) -> int:
        """It routes only to prices that are as good as any at home that are closed to it."""
        level = top(listing, not order.buy)
        if level is not None and not within(order.buy, self.bound(listing, order.buy), level.price):
            return 0
        return super().meet(listing, order, balance, level is None)

    def locks_home(self, listing: Listing, order: Order) -> bool:
        return would_lock(listing, order)


class _Confined(OptionsRouting):
    """For one arrival. Home's other prices are closed to it."""

    def __init__(self, price: int) -> None:
        self._price = price

    def is_through(self, listing: Listing, buy: bool, price: int) -> bool:
        return price != self._price
