"""`intermarket export`."""

import sqlite3
from contextlib import closing
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from intermarket.commands._source import Source
from intermarket.errors import InputError


class Format(StrEnum):
    csv = "csv"
    parquet = "parquet"


def export(
    source: Source,
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder for the tables.")] = Path("export"),
    format: Annotated[Format, typer.Option(case_sensitive=False, help="The kind of file.")] = Format.csv,
) -> None:
    """Write a run's orders, fills, trades and quotes as CSV or Parquet."""
    from intermarket.audit import read_events
    from intermarket.export.staging import Staging
    from intermarket.export.tables import TABLES
    from intermarket.export.writers import write_csv, write_parquet
    from intermarket.results import need_extra, replacing, writing

    if format is Format.parquet:
        need_extra("--format parquet", "pyarrow")
    write = write_parquet if format is Format.parquet else write_csv
    with closing(Staging()) as staging:
        try:
            staging.take(read_events(source))
        except sqlite3.OperationalError as error:
            raise InputError(source, 0, f"cannot keep its rows in the temporary folder: {error}") from None
        except OverflowError:
            raise InputError(
                source, 0, "it has a price or a quantity that is too large for a table"
            ) from None
        with writing(out):
            for name, columns in TABLES.items():
                path = out / f"{name}.{format.value}"
                with replacing(path) as draft:
                    count = write(draft, columns, staging.pages(name))
                print(f"{path}: {count:,} rows")
