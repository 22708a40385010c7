"""Writes a table as CSV or as Parquet, a page at a time. Each returns the number of rows."""

import re
from collections.abc import Callable, Iterable
from decimal import Decimal
from pathlib import Path
from typing import Any

from exchange.units import format_price
from intermarket.export.tables import COUNTS, PRICES
from intermarket.scenario.records import iso_time
from intermarket.spreadsheet import inert

Pages = Iterable[list[tuple[Any, ...]]]

_NEEDS_QUOTES = re.compile(r'[",;\t\r\n]')


def csv_cell(cell: str) -> str:
    cell = inert(cell)
    return '"' + cell.replace('"', '""') + '"' if _NEEDS_QUOTES.search(cell) else cell


def _csv_form(column: str) -> Callable[[Any], str]:
    if column == "time":
        return iso_time
    return format_price if column in PRICES else str if column in COUNTS else csv_cell


def write_csv(path: Path, columns: tuple[str, ...], pages: Pages) -> int:
    forms, count = [_csv_form(column) for column in columns], 0
    with path.open("w", encoding="utf-8", newline="") as file:
        file.write(",".join(columns) + "\r\n")
        for page in pages:
            count += len(page)
            for row in page:
                cells = ["" if cell is None else form(cell) for form, cell in zip(forms, row, strict=True)]
                file.write(",".join(cells) + "\r\n")
    return count


def write_parquet(path: Path, columns: tuple[str, ...], pages: Pages) -> int:
    import pyarrow as pa  # type: ignore[import-untyped]
    import pyarrow.parquet as pq  # type: ignore[import-untyped]

    types = dict.fromkeys(PRICES, pa.decimal128(18, 6)) | dict.fromkeys(COUNTS, pa.int64())
    types["time"] = pa.timestamp("ns", "America/New_York")
    schema, count = pa.schema([(column, types.get(column, pa.string())) for column in columns]), 0
    with path.open("wb") as file, pq.ParquetWriter(file, schema) as writer:
        for page in pages:
            count += len(page)
            arrays = [
                [None if cell is None else Decimal(cell).scaleb(-6) for cell in cells]
                if column in PRICES
                else cells
                for column, cells in zip(columns, zip(*page, strict=True), strict=True)
            ]
            writer.write_table(pa.table(arrays, schema=schema))
    return count
