"""A remote venue's book, as its market data describes it: by order, by price or by position."""

from exchange.checks import MAX_QTY
from exchange.units import NO_ASK, NO_BID
from intermarket.fixlink.entries import (
    BID,
    CHANGE,
    DELETE,
    DELETE_FROM,
    DELETE_THRU,
    EMPTY_BOOK,
    NEW,
    OFFER,
    OVERLAY,
    Entry,
    is_firm,
)
from intermarket.fixlink.numbers import read_price, read_qty

Quote = tuple[int, int, int, int]  # the bid, its size, the offer, its size
NO_QUOTE = (NO_BID, 0, NO_ASK, 0)

MAX_ENTRIES = 100_000  # on one side


class Book:
    def __init__(self) -> None:
        self._sides = {BID: Side(True), OFFER: Side(False)}

    def clear(self) -> None:
        for side in self._sides.values():
            side.clear()

    def replace(self, snapshot: list[Entry]) -> None:
        self.clear()
        for entry in snapshot:
            if entry[269] in self._sides and is_firm(entry):
                self._sides[entry[269]].add(entry)

    def update(self, entry: Entry, top_only: bool) -> None:
        """An entry of an incremental refresh. It needs no MDEntryType if it has a known MDEntryID."""
        if entry.get(269) == EMPTY_BOOK:
            self.clear()
        for kind, side in self._sides.items():
            if entry.get(269) == kind or (269 not in entry and side.knows(entry)):
                if top_only and entry[279] == NEW:
                    side.clear()
                side.update(entry if is_firm(entry) else entry | {279: DELETE})

    def protected(self, lot: int) -> Quote:
        return *self._sides[BID].protected(lot), *self._sides[OFFER].protected(lot)


class Side:
    def __init__(self, bid: bool) -> None:
        self._bid = bid
        self._levels: dict[int, int] = {}  # the size at each price
        self._named: dict[str, tuple[int, int]] = {}  # price and size, by MDEntryID

    def clear(self) -> None:
        self._levels.clear()
        self._named.clear()

    def knows(self, entry: Entry) -> bool:
        return _name(entry) in self._named

    def protected(self, lot: int) -> tuple[int, int]:
        """The best price with a round lot, and its size in whole lots."""
        prices = [price for price, qty in self._levels.items() if qty >= lot]
        if not prices:
            return NO_BID if self._bid else NO_ASK, 0
        price = max(prices) if self._bid else min(prices)
        qty = min(self._levels[price], MAX_QTY)
        return price, qty - qty % lot

    def add(self, entry: Entry) -> None:
        """An entry of a snapshot. Those at one price add up."""
        self._forget(entry.get(278, ""))
        self._keep(entry.get(278, ""), read_price(entry.get(270, "")), read_qty(entry.get(271, "")))

    def update(self, entry: Entry) -> None:
        """Take out what the entry stands for, and unless it is a deletion put the entry in its place."""
        action = entry.get(279)
        position = read_qty(entry.get(1023) or entry.get(290, ""))  # from 1; 0 if none is given
        if action in (DELETE_THRU, DELETE_FROM):
            ranked = self._ranked()
            gone = ranked[: position or None] if action == DELETE_THRU else ranked[max(position - 1, 0) :]
            for level in gone:
                self._drop(level)
            return
        price, qty = self._take_out(entry, position)
        if action != DELETE:
            self._forget(entry.get(278, ""))
            self._keep(
                entry.get(278, ""),
                read_price(entry[270]) if 270 in entry else price,
                read_qty(entry[271]) if 271 in entry else qty,
            )

    def _take_out(self, entry: Entry, position: int) -> tuple[int, int]:
        """Returns the price and size that the entry inherits if it gives none."""
        if self.knows(entry):
            return self._forget(_name(entry))
        price = read_price(entry.get(270, ""))
        by_order = 278 in entry and bool(self._named)
        if entry.get(279) in (CHANGE, DELETE, OVERLAY) and not by_order:
            # To delete a price that we do not have is to delete nothing.
            if price not in self._levels and not (entry[279] == DELETE and 270 in entry):
                price = self._level_at(position)
            return price, self._drop(price)
        if 278 not in entry:
            self._drop(price)
        return 0, 0

    def _level_at(self, position: int) -> int:
        """Its price, or 0. With no position, it can only be the one level that there is."""
        if not position:
            return next(iter(self._levels)) if len(self._levels) == 1 else 0
        ranked = self._ranked()
        return ranked[position - 1] if position <= len(ranked) else 0

    def _ranked(self) -> list[int]:
        return sorted(self._levels, reverse=self._bid)

    def _keep(self, name: str, price: int, qty: int) -> None:
        if price and qty and max(len(self._levels), len(self._named)) < MAX_ENTRIES:
            self._levels[price] = self._levels.get(price, 0) + qty
            if name:
                self._named[name] = (price, qty)

    def _forget(self, name: str) -> tuple[int, int]:
        price, qty = self._named.pop(name, (0, 0))
        left = self._levels.pop(price, 0) - qty
        if left > 0:
            self._levels[price] = left
        return price, qty

    def _drop(self, price: int) -> int:
        """Returns the size that was there."""
        qty = self._levels.pop(price, 0)
        if qty and self._named:
            self._named = {name: kept for name, kept in self._named.items() if kept[0] != price}
        return qty


def _name(entry: Entry) -> str:
    """MDEntryRefID is the old name of an entry that is being renamed."""
    return entry.get(280) or entry.get(278, "")
