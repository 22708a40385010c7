"""One side of a LOBSTER order book file, followed from row to row."""

from itertools import repeat

from exchange.checks import MAX_QTY
from intermarket.replay.lobster.sheet import whole

UNIT = 100  # millionths of a dollar in one of LOBSTER's
DUMMY = 9_999_999_999  # the price of an empty level

Correction = tuple[bool, int, int]  # whether of bids, the price, and the shares to add or remove


class Side:
    def __init__(self, of_bids: bool, depth: int) -> None:
        self._of_bids = of_bids
        self._name = "bids" if of_bids else "asks"
        self._depth = depth
        self._at = 2 if of_bids else 0
        self._price_cells: list[str] = []
        self._size_cells: list[str] = []
        self._levels: dict[int, int] = {}  # shares by LOBSTER's price
        self._last = 0  # the last level's price if all are in use, for then nothing shows beyond it

    def read(self, cells: list[str], price: int, change: int, corrections: list[Correction]) -> bool:
        """Take the next row, whose message adds `change` shares at `price`. False if it does not follow."""
        price_cells, size_cells = cells[self._at :: 4], cells[self._at + 1 :: 4]
        if not change and size_cells == self._size_cells and price_cells == self._price_cells:
            return True
        self._price_cells, self._size_cells = price_cells, size_cells
        expected, old_last = self._levels, self._last
        if change and (size := expected.pop(price, 0) + change) > 0:
            expected[price] = size
        self._parse()
        levels, last, of_bids = self._levels, self._last, self._of_bids
        if expected == levels:
            return True
        follows = True
        for at in sorted({at for at, _ in expected.items() ^ levels.items()}, reverse=of_bids):
            corrections.append((of_bids, at * UNIT, levels.get(at, 0) - expected.get(at, 0)))
            # A level may come or go with no message only beyond the last one in sight, before or now.
            follows &= (at < old_last or at < last) if of_bids else (0 < old_last < at or 0 < last < at)
        return follows

    def _parse(self) -> None:
        try:
            prices, sizes = list(map(int, self._price_cells)), list(map(int, self._size_cells))
        except ValueError:
            prices = list(map(whole, self._price_cells, repeat("price")))
            sizes = list(map(whole, self._size_cells, repeat("size")))
        while sizes and not sizes[-1]:
            prices.pop()
            sizes.pop()
        self._levels = dict(zip(prices, sizes))  # noqa: B905 (a keyword is slow here)
        self._last = prices[-1] if len(prices) == self._depth else 0
        if not prices:
            return
        if self._of_bids:
            prices.reverse()
        if len(self._levels) < len(prices) or prices != sorted(prices):
            raise ValueError(f"the {self._name} are not in order, best first")
        sizes.sort()
        if sizes[0] <= 0 or sizes[-1] > MAX_QTY or prices[0] <= 0 or prices[-1] >= DUMMY:
            raise ValueError(f"a size or a price of the {self._name} is out of range")
