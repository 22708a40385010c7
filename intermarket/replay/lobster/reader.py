"""Reads a pair row by row, and works out what the order book file says beyond each message.

The messages alone do not give the book. They cancel and execute orders from before the file began, and say
nothing of what happens below the last level. So each row carries corrections: how the file's levels differ
from the last row's with the message applied.
"""

from collections.abc import Iterator
from contextlib import closing
from datetime import date
from decimal import Decimal
from itertools import zip_longest

from exchange.checks import MAX_QTY
from intermarket.errors import InputError
from intermarket.replay.cells import Cache
from intermarket.replay.files import digest
from intermarket.replay.flaws import Flaw, Flaws
from intermarket.replay.lobster.pair import MESSAGE_WIDTHS, Pair, find_pair, lobster_day
from intermarket.replay.lobster.sheet import NUMBER, whole
from intermarket.replay.lobster.side import DUMMY, UNIT, Correction, Side
from intermarket.replay.recording import Recording, Source
from intermarket.replay.spool import Row, spooling
from intermarket.replay.stamps import Stamps

ADD, CANCEL, DELETE, EXECUTE, HIDDEN, CROSS, HALT = range(1, 8)
_COLUMNS = ("type", "order ID", "size", "price", "direction")
_DISAGREES = "the levels do not follow from the message on that row: the order book file is believed"


def read_lobster(source: Source) -> Recording:
    pair = find_pair(source.paths)
    if pair is None:
        raise InputError(source.paths[0], 0, "this is no longer a LOBSTER file")
    reader, path = _PairReader(pair, source.day), pair.messages.path
    with spooling(path) as spool:
        rows = spool.sort(reader.rows())
        digests = list(map(digest, source.paths))
    flaws = list(reader.flaws.values())
    if (day := lobster_day(source.paths)) not in (None, source.day):
        text = f"the recording is of {day}, and plays on {source.day} at the same times"
        flaws.insert(0, Flaw("other-day", path, 0, text))
    summary = f"replaying {path.name} in {source.symbol}, {pair.depth} levels deep"
    return Recording(source, digests, rows, spool, summary, flaws)


class _PairReader:
    def __init__(self, pair: Pair, day: date) -> None:
        self.flaws = Flaws(pair.book.path)
        self._messages, self._book = pair
        self._depth = pair.depth
        self._stamps = Stamps(day)
        self._seconds = Cache[str, int](lambda seconds: self._stamps.read(None, seconds))

    def rows(self) -> Iterator[Row]:
        """Each is its time, type, order ID, size, price, whether the order buys, and its corrections."""
        sides = (Side(False, self._depth), Side(True, self._depth))
        count = latest = 0
        messages, books = self._messages.rows(MESSAGE_WIDTHS), self._book.rows([self._book.width])
        with closing(messages), closing(books):
            for message, book in zip_longest(messages, books):
                if message is None or book is None:
                    raise self._uneven(count, message or book, book is None)
                (line, cells), (book_line, levels) = message, book
                time, kind, id, size, price, buy = self._message(line, cells)
                if time < latest:
                    cause = f"the row is out of order: its time {cells[0]} is before the last row's"
                    raise InputError(self._messages.path, line, cause)
                latest = time
                change = 0 if kind > EXECUTE else size if kind == ADD else -size
                corrections: list[Correction] = []
                try:
                    follows = sides[not buy].read(levels, price, 0, corrections)
                    follows &= sides[buy].read(levels, price, change, corrections)
                except ValueError as error:
                    raise InputError(self._book.path, book_line, str(error)) from None
                if count and not follows:
                    self.flaws.add("disagree", book_line, _DISAGREES)
                count += 1
                yield time, kind, id, size, price * UNIT, buy, corrections
        if (flaw := self.flaws.get("disagree")) and flaw.count > max(count // 2, 100):
            cause = f"most rows do not follow from their messages: is this the book of {self._messages.path}?"
            raise InputError(self._book.path, flaw.line, cause)

    def _message(self, line: int, cells: list[str]) -> tuple[int, int, int, int, int, bool]:
        try:
            time = self._time(cells[0])
            try:
                kind, id, size, price, direction = map(int, cells[1:6])
            except ValueError:
                kind, id, size, price, direction = map(whole, cells[1:6], _COLUMNS)
            if not ADD <= kind <= HALT:
                raise ValueError(f"the type {kind} is not one of LOBSTER's, 1 to 7")
            if kind == HALT:
                if price not in (-1, 0, 1):
                    raise ValueError(f"a halt's price is -1, 0 or 1, not {price}")
            elif direction not in (1, -1) and kind != CROSS:
                raise ValueError(f"the direction {direction} is neither 1 nor -1")
            elif not (0 < size <= MAX_QTY and 0 < price < DUMMY) and not (kind == CROSS and size == 0):
                raise ValueError(f"the size {size} or the price {price} is out of range")
        except ValueError as error:
            raise InputError(self._messages.path, line, str(error)) from None
        return time, kind, id, size, price, direction == 1

    def _time(self, cell: str) -> int:
        seconds, _, fraction = cell.partition(".")
        if len(seconds) == 5 and fraction.isdecimal() and seconds.isdecimal():
            return self._seconds[seconds] + int(fraction[:9].ljust(9, "0"))
        if "E" in cell.upper() and NUMBER.fullmatch(cell):
            cell = f"{Decimal(cell.replace(',', '.')):f}"
        return self._stamps.read(None, cell)

    def _uneven(self, count: int, row: tuple[int, list[str]], more_messages: bool) -> InputError:
        longer = self._messages if more_messages else self._book
        shorter = self._book if more_messages else self._messages
        cause = (
            f"the two files differ in length: {shorter.path} ends after {count:,} rows, and this one goes on"
        )
        return InputError(longer.path, row[0], cause)
