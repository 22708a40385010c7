"""`intermarket report`."""

import io
import sys
from itertools import chain
from typing import Annotated

import typer

from intermarket.audit import read_events
from intermarket.commands._source import Source
from intermarket.errors import InputError
from intermarket.reports import REPORTS
from intermarket.reports.table import write_csv
from intermarket.settings import values


def report(
    kind: Annotated[str, typer.Argument(metavar="KIND", help=f"One of {', '.join(REPORTS)}.")],
    source: Source,
    member: Annotated[str | None, typer.Option(metavar="NAME", help="Only this member's rows.")] = None,
    date: Annotated[str | None, typer.Option(metavar="YYYY-MM-DD", help="Only this day's rows.")] = None,
) -> None:
    """Print an end-of-day report as CSV. Exit 2 on bad input."""
    if kind.lower() not in REPORTS:
        raise InputError("report", 0, str(values.unknown("report", kind, REPORTS)))
    columns, make_rows = REPORTS[kind.lower()]
    if member is not None and "member" not in columns:
        raise InputError("--member", 0, f"the {kind} report is not about members")
    try:
        day = None if date is None else values.day(date).isoformat()
    except ValueError as error:
        raise InputError("--date", 0, str(error)) from None
    wanted = {key: value for key, value in [("member", member), ("date", day)] if value is not None}
    events = read_events(source)
    first = next(events, None)  # so that a source that cannot be read leaves no header
    rows = make_rows(chain([first] if first else [], events))
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace")
    cells = [(columns.index(key), value) for key, value in wanted.items()]
    count = write_csv(columns, (row for row in rows if all(row[at] == it for at, it in cells)), sys.stdout)
    if wanted and not count:  # a mistyped name would look like a quiet day
        flags = " ".join(f"--{key} {value}" for key, value in wanted.items())
        print(f"note: no row matches {flags}", file=sys.stderr)
