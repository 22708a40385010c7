"""One side of a book: its levels by price, and the best of them that makes a quotation."""

from __future__ import annotations

from bisect import bisect_left
from typing import Final

from exchange.level import Level
from exchange.units import NO_ASK, NO_BID

_LONG_SEARCH: Final = 16


class BookSide:
    def __init__(self, buy: bool, lot: int) -> None:
        self.buy = buy
        self.nothing = NO_BID if buy else NO_ASK
        self.levels: list[Level] = []  # the best is last, where a list is cheapest to change
        self.by_price: dict[int, Level] = {}
        self.protected = RoundLotTop(self, lot, True)
        self.unpegged = RoundLotTop(self, lot, False)

    def outranks(self, price: int, other: int) -> bool:
        return price > other if self.buy else price < other

    def best(self) -> Level | None:
        return self.levels[-1] if self.levels else None

    def after(self, price: int) -> Level | None:
        """The best level that is worse than `price`."""
        index = self._index(price)
        return self.levels[index - 1] if index else None

    def displayed(self, depth: int) -> list[Level]:
        """The best levels that show anything, at most `depth` of them."""
        found: list[Level] = []
        for level in reversed(self.levels):
            if len(found) == depth:
                break
            if level.shown:
                found.append(level)
        return found

    def open(self, price: int) -> Level:
        level = self.by_price.get(price)
        if level is None:
            level = self.by_price[price] = Level(price)
            self.levels.insert(self._index(price), level)
        return level

    def close(self, level: Level) -> None:
        del self.by_price[level.price]
        self.levels.pop(self._index(level.price))

    def _index(self, price: int) -> int:
        """How many levels are worse than `price`."""
        levels = self.levels
        low, high = 0, len(levels)
        if not high or self.outranks(price, levels[high - 1].price):
            return high
        while low < high:
            middle = (low + high) >> 1
            if self.outranks(price, levels[middle].price):
                low = middle + 1
            else:
                high = middle
        return low


class RoundLotTop:
    """The best level that shows a round lot. It is looked for only after it has fallen below one.

    Once a search has had to pass many levels, of odd lots or of pegs, those that qualify are indexed.
    """

    def __init__(self, side: BookSide, lot: int, with_pegs: bool) -> None:
        self._side = side
        self._lot = lot
        self._with_pegs = with_pegs
        self._level: Level | None = None
        self._stale = True
        self._index: list[int] | None = None  # by `_rank`, the best last

    def _rank(self, price: int) -> int:
        """Its own inverse."""
        return price if self._side.buy else -price

    def _qualifies(self, level: Level) -> bool:
        return (level.shown if self._with_pegs else level.shown - level.pegged) >= self._lot

    def update(self, level: Level) -> None:
        if self._index is not None:
            self._reindex(self._index, level)
        if self._stale:
            return
        top = self._level
        if level is top:
            self._stale = not self._qualifies(level)
        elif self._qualifies(level) and (top is None or self._side.outranks(level.price, top.price)):
            self._level = level

    def level(self) -> Level | None:
        if self._stale:
            self._stale = False
            self._level = self._search()
        return self._level

    def _search(self) -> Level | None:
        side = self._side
        if self._index is None:
            for passed in range(1, len(side.levels) + 1):
                level = side.levels[-passed]
                if self._qualifies(level):
                    return level
                if passed == _LONG_SEARCH:
                    self._index = [self._rank(each.price) for each in side.levels if self._qualifies(each)]
                    break
        return side.by_price[self._rank(self._index[-1])] if self._index else None

    def _reindex(self, index: list[int], level: Level) -> None:
        rank = self._rank(level.price)
        at = bisect_left(index, rank)
        indexed = at < len(index) and index[at] == rank
        if indexed and not self._qualifies(level):
            del index[at]
        elif not indexed and self._qualifies(level):
            index.insert(at, rank)

    def price(self) -> int:
        level = self.level()
        return self._side.nothing if level is None else level.price

    def size(self) -> int:
        level = self.level()
        return 0 if level is None else level.shown - level.shown % self._lot
