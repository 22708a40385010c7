"""One side of a venue's book, rebuilt from the events."""

from bisect import bisect_left, insort
from collections import OrderedDict
from collections.abc import Iterator

from intermarket.audit.market.orders import Order


class Level:
    def __init__(self, price: int) -> None:
        self.price = price
        self.shown = 0
        self.pegged = 0  # the part of `shown` that is pegged
        self.pegged_at_limit = 0  # and the part of that which has reached its limit
        self.displayed: OrderedDict[Order, None] = OrderedDict()  # in the order of their queue
        self.hidden: OrderedDict[Order, None] = OrderedDict()  # those with undisplayed shares

    def orders(self) -> Iterator[Order]:
        yield from self.displayed
        yield from (order for order in self.hidden if not order.shown)


class Side:
    def __init__(self, buy: bool) -> None:
        self._sign = 1 if buy else -1
        self._prices: list[int] = []  # negated for offers, so that the best is last
        self.by_price: dict[int, Level] = {}

    def levels(self) -> Iterator[Level]:
        """The best first."""
        return (self.by_price[signed * self._sign] for signed in reversed(self._prices))

    def best_showing(self, shares: int) -> Level | None:
        for signed in reversed(self._prices):
            level = self.by_price[signed * self._sign]
            if level.shown >= shares:
                return level
        return None

    def sort(self, price: int) -> None:
        """An order has taken an older one's place."""
        level = self.by_price.get(price)
        if level is not None:
            level.displayed = OrderedDict.fromkeys(sorted(level.displayed, key=lambda order: order.placed))
            level.hidden = OrderedDict.fromkeys(sorted(level.hidden, key=lambda order: order.arrived))

    def set(self, order: Order, resting: int, shown: int) -> None:
        """Give the order this many shares at its price. A display that is new goes to the back."""
        if not (resting or order.resting):
            return
        level = self.by_price.get(order.price)
        if level is None:
            level = self.by_price[order.price] = Level(order.price)
            insort(self._prices, order.price * self._sign)
        level.shown += shown - order.shown
        if "peg" in order.options:
            level.pegged += shown - order.shown
            level.pegged_at_limit += (shown - order.shown) * (order.limit == order.price)
        order.resting, order.shown = resting, shown
        for queue, belongs in ((level.displayed, shown > 0), (level.hidden, resting > shown)):
            if belongs:
                queue[order] = None
            else:
                queue.pop(order, None)
        if not (level.displayed or level.hidden):
            del self.by_price[order.price]
            del self._prices[bisect_left(self._prices, order.price * self._sign)]
