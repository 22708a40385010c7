"""A report is a table, and is written as CSV."""

import csv
from collections.abc import Callable, Iterable, Iterator
from decimal import Decimal
from typing import NamedTuple, TextIO

from intermarket.audit.sources import Recorded
from intermarket.audit.units import clock_time, day_of, dollars
from intermarket.spreadsheet import inert

Cell = str | int | Decimal
Rows = Iterator[list[Cell]]
Maker = Callable[[Iterable[Recorded]], Rows]


class Report(NamedTuple):
    columns: list[str]
    rows: Maker


def report(columns: str) -> Callable[[Maker], Report]:
    return lambda rows: Report(columns.split(), rows)


def money(amount: int | None) -> Cell:
    return "" if amount is None else Decimal(dollars(amount))


def when(time: int) -> list[Cell]:
    return [day_of(time), clock_time(time)]


def write_csv(columns: list[str], rows: Iterable[list[Cell]], file: TextIO) -> int:
    """Returns the number of rows."""
    writer, count = csv.writer(file, lineterminator="\n"), 0
    writer.writerow(columns)
    for row in rows:
        writer.writerow([_as_text(cell) if isinstance(cell, str) else cell for cell in row])
        count += 1
    return count


def _as_text(text: str) -> str:
    return inert(text if text.isprintable() else repr(text)[1:-1])
