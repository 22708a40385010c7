"""Reads one TAQ file's rows of the wanted symbols, in the file's own order.

A quote is its time, venue, symbol, bid, bid size, ask and ask size; a missing side is NO_PRICE and 0. A trade
is its time, venue, symbol, size and price. Times are epoch nanoseconds, venues are MICs and sizes are shares.
"""

from collections.abc import Generator, Iterator
from contextlib import closing
from datetime import date
from decimal import Decimal

from exchange import eastern
from exchange.units import DOLLAR, HOUR, NO_PRICE
from intermarket.errors import InputError
from intermarket.replay.cells import MISSING, Cache, clean, parse_number
from intermarket.replay.flaws import Flaws
from intermarket.replay.recording import Source
from intermarket.replay.spool import Row
from intermarket.replay.stamps import Stamps
from intermarket.replay.taq import codes
from intermarket.replay.taq.table import Table

SHARES_FROM = date(2025, 11, 3)  # when the consolidated feeds stopped giving quote sizes in round lots
_FLOAT_NOISE = Decimal("0.001")  # millionths of a dollar
_NAMES_SHOWN = 8
_GARBLED = "\0"  # stands for a symbol cell that can be no stock's


class TaqReader:
    """One pass over a file. What it counted is in its attributes once the rows are exhausted."""

    def __init__(self, table: Table, source: Source) -> None:
        self.table = table
        self.flaws = Flaws(table.path)
        self.other_symbols: list[str] = []  # the first few, for a message
        self.first_time: int | None = None  # of a wanted symbol's row, on any day
        self.rows_of_day = 0
        self._line = 0
        self._source = source
        self._prices = Cache(self._price)
        self._sizes = Cache(self._size)

    def rows(self) -> Iterator[Row]:
        return self._quotes() if self.table.kind == "quotes" else self._trades()

    def _quotes(self) -> Iterator[Row]:
        columns, prices = self.table.columns, self._prices
        bid_at, bid_size_at = columns["bid"], columns["bid size"]
        ask_at, ask_size_at = columns["ask"], columns["ask size"]
        condition_at = columns.get("condition")
        lots, firm, counts = self._source.lots, Cache(codes.is_firm), self._sizes
        shares_from = {"lots": 2**63, "shares": 0}.get(self._source.sizes, eastern.instant(SHARES_FROM, 0))
        with closing(self._wanted()) as rows:
            for time, venue, symbol, cells in rows:
                lot = lots[symbol] if time < shares_from else 1
                try:
                    bid, ask = prices[cells[bid_at]], prices[cells[ask_at]]
                    bid_size = counts[cells[bid_size_at]]
                    ask_size = counts[cells[ask_size_at]]
                except ValueError as error:
                    raise self._error(error) from None
                bid_size = bid_size * lot if type(bid_size) is int else self._whole(bid_size, lot)
                ask_size = ask_size * lot if type(ask_size) is int else self._whole(ask_size, lot)
                if condition_at is not None and not firm[cells[condition_at]]:
                    bid = ask = 0
                if not (bid and bid_size):
                    if bid or bid_size:
                        self._check_side(cells[bid_at], cells[bid_size_at])
                    bid, bid_size = NO_PRICE, 0
                if not (ask and ask_size):
                    if ask or ask_size:
                        self._check_side(cells[ask_at], cells[ask_size_at])
                    ask, ask_size = NO_PRICE, 0
                yield time, venue, symbol, bid, bid_size, ask, ask_size

    def _trades(self) -> Iterator[Row]:
        columns = self.table.columns
        size_at, price_at, correction_at = columns["size"], columns["price"], columns.get("correction")
        stands = Cache(codes.trade_stands)
        with closing(self._wanted()) as rows:
            for time, venue, symbol, cells in rows:
                try:
                    if correction_at is not None and not stands[cells[correction_at]]:
                        continue
                    size, price = self._sizes[cells[size_at]], self._prices[cells[price_at]]
                except ValueError as error:
                    raise self._error(error) from None
                qty = size if type(size) is int else self._whole(size, 1)
                if qty and price:
                    yield time, venue, symbol, qty, price
                else:
                    self._warn("empty-trade", "a trade with no shares or no price is skipped")

    def _wanted(self) -> Generator[tuple[int, str, str, list[str]], None, None]:
        """The time, venue, symbol and cells of each row that is to be played."""
        table, columns, day = self.table, self.table.columns, self._source.day
        symbol_at, suffix_at, venue_at = columns["symbol"], columns.get("suffix"), columns["exchange"]
        time_at, date_at, nanoseconds_at = columns["time"], columns.get("date"), columns.get("nanoseconds")
        names, venues, stamp = Cache(self._name), Cache(codes.venue_of), Stamps(day).read
        day_start, day_end = eastern.instant(day, 0), eastern.instant(day, 24 * HOUR)
        latest: dict[str, int] = {}
        last_date: str | None = None
        last_time: str | None = None
        stamped = 0
        with closing(table.rows()) as rows:
            for line, cells in rows:
                symbol = names[cells[symbol_at], "" if suffix_at is None else cells[suffix_at]]
                if symbol is None:
                    continue
                self._line = line
                if symbol is _GARBLED:
                    if not table.is_filler(cells):
                        name = cells[symbol_at] + ("" if suffix_at is None else f" {cells[suffix_at]}")
                        self._warn("bad-symbol", f"{name.strip()[:40]!r} is no symbol: its row is skipped")
                    continue
                try:
                    if not symbol:
                        raise ValueError("the row has no symbol")
                    date_cell = None if date_at is None else cells[date_at]
                    if cells[time_at] != last_time or date_cell != last_date:
                        stamped = stamp(date_cell, cells[time_at])
                        last_date, last_time = date_cell, cells[time_at]
                    time = stamped
                    if nanoseconds_at is not None and not time % 1000:
                        time += self._nanoseconds(cells[nanoseconds_at])
                except ValueError as error:
                    if table.is_filler(cells):
                        continue
                    raise self._error(error) from None
                if self.first_time is None:
                    self.first_time = time
                if time < day_start:
                    self._warn("earlier-day", f"a row from before {day} is skipped")
                    continue
                if time < day_end:
                    self.rows_of_day += 1
                if time < latest.get(symbol, 0):
                    self._warn("out-of-order", "a row is out of order, and is played at its own time")
                latest[symbol] = time
                if venue := venues[cells[venue_at]]:
                    yield time, venue, symbol, cells
                else:
                    code = cells[venue_at][:20]
                    self._warn(
                        "unknown-exchange", f"a row with the unknown exchange code {code!r} is skipped"
                    )

    def _name(self, cells: tuple[str, str]) -> str | None:
        """The script's name for a symbol; None if it has none, and "" if the cell is blank."""
        usual = codes.spellings(*cells)[0]
        if not usual:
            return ""
        if name := codes.wanted_name(*cells, self._source.lots):
            return name
        if codes.is_garbled(*cells):
            return _GARBLED
        if len(self.other_symbols) < _NAMES_SHOWN and usual not in self.other_symbols:
            self.other_symbols.append(usual)
        return None

    def _check_side(self, price: str, size: str) -> None:
        if clean(price) in MISSING or clean(size) in MISSING:
            self._warn("half-side", "a side with only a price or only a size is read as no quote")

    def _price(self, cell: str) -> int:
        exact = parse_number(cell, "price", self.table.separator) * DOLLAR
        if abs(exact - round(exact)) > _FLOAT_NOISE:
            self._warn("rounded-price", f"the price {cell.strip()[:40]} is rounded to six places")
        return round(exact)

    def _size(self, cell: str) -> int | Decimal:
        size = parse_number(cell, "size", self.table.separator)
        return int(size) if size == int(size) else size

    def _whole(self, size: int | Decimal, lot: int) -> int:
        shares = int(size * lot)
        self._warn("fractional-size", f"the fractional size {size:.6g} is read as {shares} shares")
        return shares

    def _nanoseconds(self, cell: str) -> int:
        """WRDS's database keeps a time's last three digits in a column of their own."""
        count = self._sizes[cell]
        if count >= 1000:
            raise ValueError(f"TIME_M_NANO is {cell[:40]!r}, not 0 to 999")
        return int(count)

    def _warn(self, kind: str, text: str) -> None:
        self.flaws.add(kind, self._line, text)

    def _error(self, error: ValueError) -> InputError:
        return InputError(self.table.path, self._line, str(error))
