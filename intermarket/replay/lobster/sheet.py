"""One file of a LOBSTER pair: rows of numbers, with no header as LOBSTER writes them."""

import csv
import re
from collections.abc import Container, Generator
from contextlib import closing
from decimal import Decimal
from itertools import chain, islice
from pathlib import Path

from intermarket.errors import InputError
from intermarket.replay.files import numbered_blocks
from intermarket.textfile import read_lines

_NUMERIC = re.compile(r"[+-]?[0-9][0-9:.,]*(?:[eE][+-]?[0-9]+)?")
NUMBER = re.compile(r"[+-]?[0-9]{1,20}(?:[.,][0-9]{0,20})?(?:[eE][+-]?[0-9]{1,2})?")
_GROUPED = re.compile(r"[+-]?[0-9]{1,3}[.,][0-9]{3}")
_MILLIONS = re.compile(r"-?[0-9]{1,3}([.,])[0-9]{3}(?:\1[0-9]{3}){1,4}")
_SEPARATORS = (";", "\t", "|", ",", None)  # a comma may be a decimal one, so it comes late
_DATA_WITHIN = 50  # lines


def _cells(line: str, separator: str | None) -> list[str]:
    """Without quotes, padding, or the empty columns that spreadsheets leave at the end."""
    quoted = separator is not None and '"' in line
    parts = next(csv.reader([line], delimiter=str(separator))) if quoted else line.split(separator)
    cells = [cell.strip(" \t\xa0\"'") for cell in parts]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _is_data(cells: list[str]) -> bool:
    """A message may end in a participant's name. A TAQ row has two columns of text, and is never data."""
    words = [at for at, cell in enumerate(cells) if not _NUMERIC.fullmatch(cell)]
    return len(cells) >= 3 and (not words or (len(cells) in (7, 8) and words in ([6], [7])))


class Sheet:
    def __init__(self, path: Path, head: list[str], first: int, separator: str | None) -> None:
        self.path = path
        self.first_line = first + 1
        self.separator = separator
        self._header = next((line for line in reversed(head[:first]) if _cells(line, separator)), "")
        cells, names = _cells(head[first], separator), _cells(self._header, separator)
        # pandas and R put the row's number first, under no name.
        self._skip = int(len(names) == len(cells) and not names[0])
        self.width = len(cells) - self._skip
        self._check_lead(head[:first])

    def rows(self, widths: Container[int]) -> Generator[tuple[int, list[str]], None, None]:
        """Each row's line number and cells, of which it must have one of `widths`."""
        separator, width, first, skip = self.separator, self.width, self.first_line, self._skip
        with closing(numbered_blocks(self.path)) as blocks:
            for number, line in chain.from_iterable(blocks):
                if number < first:
                    continue
                cells = line.split(separator)
                if len(cells) != width or skip or not line[0].isdigit() or '"' in line:
                    cells = _cells(line, separator)[skip:]
                    if not cells or line == self._header or line.lstrip().startswith("#"):
                        continue
                    if len(cells) not in widths:
                        cause = f"the first row has {width} columns, but this one has {len(cells)}"
                        raise InputError(self.path, number, cause)
                yield number, cells

    def _check_lead(self, lines: list[str]) -> None:
        """Titles and a header are passed over, but a damaged first row must not pass for one."""
        for number, line in enumerate(lines, 1):
            cells = _cells(line, self.separator)
            numbers = [cell for cell in cells if _NUMERIC.fullmatch(cell)]
            if len(numbers) >= 3 and len(numbers) * 2 > len(cells):
                bad = next(cell for cell in cells if cell not in numbers)
                raise InputError(self.path, number, f"{bad[:40]!r} is not a number")


def open_sheet(path: Path) -> Sheet | None:
    """None if the file holds something other than rows of numbers."""
    with closing(read_lines(path)) as lines:
        head = list(islice(lines, _DATA_WITHIN))
    for index, line in enumerate(head):
        for separator in _SEPARATORS:
            if _is_data(_cells(line, separator)):
                return Sheet(path, head, index, separator)
    return None


def whole(cell: str, what: str) -> int:
    text = cell.strip()
    if _MILLIONS.fullmatch(text):
        return int(text.replace(",", "").replace(".", ""))
    if not NUMBER.fullmatch(text):
        raise ValueError(f"the {what} {cell[:40]!r} is not a number")
    if _GROUPED.fullmatch(text):
        raise ValueError(f"the {what} {text!r} is ambiguous: write a whole number with no separator")
    number = Decimal(text.replace(",", "."))
    if number != int(number):
        hint = ": LOBSTER's prices are dollars times 10,000" if what == "price" else ""
        raise ValueError(f"the {what} {text} is not a whole number{hint}")
    return int(number)
