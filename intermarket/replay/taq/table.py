"""A TAQ file as a table: its header, what each column holds, and its rows as cells."""

import csv
import re
from collections.abc import Generator
from contextlib import closing
from datetime import date
from itertools import chain, islice
from pathlib import Path

from exchange import eastern
from intermarket.errors import InputError
from intermarket.replay.files import numbered_blocks
from intermarket.replay.stamps import Stamps, date_in_name, holds_date, parse_date
from intermarket.textfile import read_lines

# Each column's names in highfrequency, WRDS, monthly TAQ and Daily TAQ, the preferred first.
_NAMES = {
    "time": ("DT", "TIME_M", "TIME", "DATETIME", "TIMESTAMP"),
    "date": ("DATE",),
    "nanoseconds": ("TIME_M_NANO",),
    "exchange": ("EX", "Exchange"),
    "symbol": ("SYM_ROOT", "SYMBOL"),
    "suffix": ("SYM_SUFFIX",),
    "bid": ("BID", "Bid_Price"),
    "bid size": ("BIDSIZ", "Bid_Size"),
    "ask": ("ASK", "OFR", "Offer_Price", "Ask_Price"),
    "ask size": ("ASKSIZ", "OFRSIZ", "Offer_Size", "Ask_Size"),
    "condition": ("QU_COND", "MODE", "Quote_Condition"),
    "size": ("SIZE", "Trade_Volume"),
    "price": ("PRICE", "Trade_Price"),
    "correction": ("TR_CORR", "CORR", "Trade_Correction_Indicator"),
}
_QUOTE = ("bid", "bid size", "ask", "ask size")
_TRADE = ("size", "price")
_SEPARATORS = ",|\t;"
_HEADER_WITHIN = 50  # lines
_TRAILER = re.compile(r"\W*END\W+([0-9]{8})\b")


def _key(name: str) -> str:
    return re.sub(r"[\W_]", "", name).upper()


def _split(line: str, separator: str) -> list[str]:
    if '"' not in line:
        return line.split(separator)
    return next(csv.reader([line], delimiter=separator, skipinitialspace=True))


class Table:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.header_line, self.separator, self._header = self._find_header()
        self._padded_width = len(self._header)  # with the unnamed columns that spreadsheets leave at the end
        while not self._header[-1]:
            self._header.pop()
        self.columns = self._find_columns()
        self.kind = self._find_kind()

    def rows(self) -> Generator[tuple[int, list[str]], None, None]:
        """Each row's line number and cells, at least as many as the header has."""
        separator, width, header_line = self.separator, len(self._header), self.header_line
        with closing(numbered_blocks(self.path)) as blocks:
            for number, line in chain.from_iterable(blocks):
                if number > header_line:
                    cells = _split(line, separator) if '"' in line else line.split(separator)
                    if len(cells) == width or self._fits(number, cells):
                        yield number, cells

    def is_filler(self, cells: list[str]) -> bool:
        """Whether this is a blank row, a comment, Daily TAQ's trailer or the header again."""
        text = "|".join(cells)
        sparse = sum(1 for cell in cells if cell.strip()) <= 3
        return (
            not text.replace("|", "").strip()
            # A full row that starts with # is no comment but a spreadsheet's error, such as #N/A.
            or (text.lstrip().startswith("#") and (sparse or len(cells) != len(self._header)))
            or text.rstrip("| ") == "END"
            or (_TRAILER.match(text) is not None and sparse)
            or [_key(cell) for cell in cells[: len(self._header)]] == self._header
        )

    def first_day(self, near: date | None) -> date | None:
        """The first row's date, where rows have one. `near` settles a date such as 01/02/2018."""
        with closing(self.rows()) as rows:
            for number, cells in rows:
                if self.is_filler(cells):
                    continue
                day = cells[self.columns["date"]] if "date" in self.columns else None
                time = cells[self.columns["time"]]
                stamps = Stamps(near or date_in_name(self.path.name))
                try:
                    if day is not None or holds_date(time):
                        return eastern.day_of(stamps.read(day, time))
                except ValueError as error:
                    raise InputError(self.path, number, str(error)) from None
                break
        return None

    def labelled_day(self) -> date | None:
        """The date in the file's name or, failing that, in Daily TAQ's trailer."""
        if day := date_in_name(self.path.name):
            return day
        last = ""
        for _, line in chain.from_iterable(numbered_blocks(self.path)):
            last = line.strip() or last
        match = _TRAILER.match(last)
        try:
            return parse_date(match[1], None) if match else None
        except ValueError as error:
            raise InputError(self.path, 0, f"in the END row, {error}") from None

    def _fits(self, number: int, cells: list[str]) -> bool:
        width = len(self._header)
        if width < len(cells) == self._padded_width:
            return True
        if self.is_filler(cells):
            return False
        raise InputError(self.path, number, f"the header has {width} columns, but this row has {len(cells)}")

    def _find_header(self) -> tuple[int, str, list[str]]:
        known = {_key(name) for names in _NAMES.values() for name in names}
        with closing(read_lines(self.path)) as lines:
            head = list(islice(lines, _HEADER_WITHIN))
        for number, line in enumerate(head, 1):
            for separator in _SEPARATORS:
                keys = [_key(cell) for cell in _split(line, separator)]
                if len(known.intersection(keys)) >= 3:
                    return number, separator, keys
        if not "".join(head).strip():
            raise InputError(self.path, 0, "the file is empty")
        example = "DATE,TIME_M,EX,SYM_ROOT,BID,BIDSIZ,ASK,ASKSIZ"
        raise InputError(self.path, 1, f"not a TAQ file: it has no header such as {example}")

    def _find_columns(self) -> dict[str, int]:
        columns = {}
        for column, names in _NAMES.items():
            if name := next((name for name in names if _key(name) in self._header), None):
                if self._header.count(_key(name)) > 1:
                    raise InputError(self.path, self.header_line, f"two columns are named {name}")
                columns[column] = self._header.index(_key(name))
        return columns

    def _find_kind(self) -> str:
        if all(column in self.columns for column in _QUOTE + _TRADE):
            cause = "the header has the columns of both quotes and trades: give each in a file of its own"
            raise InputError(self.path, self.header_line, cause)
        quotes = len(self.columns.keys() & _QUOTE) >= len(self.columns.keys() & _TRADE)
        for column in ("time", "exchange", "symbol", *(_QUOTE if quotes else _TRADE)):
            if column not in self.columns:
                cause = f"the header has no {column} column ({' or '.join(_NAMES[column])})"
                raise InputError(self.path, self.header_line, cause)
        return "quotes" if quotes else "trades"
