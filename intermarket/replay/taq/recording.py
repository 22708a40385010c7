"""Reads a file of quotes, a file of trades or both, as one stream of rows in time order."""

from datetime import date
from pathlib import Path

from exchange import eastern
from intermarket.errors import InputError
from intermarket.replay.files import digest
from intermarket.replay.flaws import Flaw
from intermarket.replay.recording import Recording, Source
from intermarket.replay.spool import merge, spooling
from intermarket.replay.taq.reader import SHARES_FROM, TaqReader
from intermarket.replay.taq.table import Table


def taq_day(paths: list[Path]) -> date | None:
    """The day that the files are of: by their first rows, else by their names or trailers."""
    tables = _tables(paths)
    days = [day for table in tables if (day := table.first_day(None))]
    return min(days or [day for table in tables if (day := table.labelled_day())], default=None)


def read_taq(source: Source) -> Recording:
    """The rows from the source's day on."""
    tables, day = _tables(source.paths), source.day
    dated = [_check_day(table, day) for table in tables]
    readers = [TaqReader(table, source) for table in tables]
    with spooling(source.paths[0]) as spool:
        rows = merge([spool.sort(reader.rows()) for reader in readers])
        flaws = _review(readers, day)
        digests = list(map(digest, source.paths))
    unit, reason = _unit(source.sizes, day)
    if not (any(dated) or source.sizes) and tables[-1].kind == "quotes":
        text = f"the file has no date, so its sizes are taken as {unit}, as on {day}: give sizes= to be sure"
        flaws.append(Flaw("no-date", tables[-1].path, 0, text))
    summary = f"replaying {day} with quote sizes in {unit}: {reason}"
    return Recording(source, digests, rows, spool, summary, flaws)


def _tables(paths: list[Path]) -> list[Table]:
    """Trades first, so that at an equal time a trade comes before the quote that shows its effect."""
    tables = sorted(map(Table, paths), key=lambda table: table.kind == "quotes")
    if len({table.kind for table in tables}) < len(tables):
        raise InputError(paths[-1], 0, "a replay takes one file of quotes and one of trades at most")
    return tables


def _check_day(table: Table, day: date) -> bool:
    """Refuse undated rows under another day's label. Returns whether the file has a date anywhere."""
    if table.first_day(day) is not None:
        return True
    labelled = table.labelled_day()
    if labelled not in (None, day):
        raise _wrong_day(table.path, day, labelled)
    return labelled is not None


def _review(readers: list[TaqReader], day: date) -> list[Flaw]:
    """Refuse files that would play nothing, and gather the flaws."""
    flaws: list[Flaw] = []
    for reader in readers:
        path = reader.table.path
        flaws += reader.flaws.values()
        if reader.first_time is not None:
            if not reader.rows_of_day:
                raise _wrong_day(path, day, eastern.day_of(reader.first_time))
            continue
        text = "no rows to play"
        if reader.other_symbols:
            text = f"no row is of a declared symbol; the file starts with {', '.join(reader.other_symbols)}"
        if all(each.first_time is None for each in readers):
            if flaw := next(iter(reader.flaws.values()), None):
                text += f"; on line {flaw.line}, {flaw.text}"
            raise InputError(path, 0, text)
        flaws.append(Flaw("no-rows", path, 0, text))
    return flaws


def _wrong_day(path: Path, day: date, found: date | None) -> InputError:
    cause = f"the replay is of {day}, but this file has no row of that day to play: it starts on {found}"
    return InputError(path, 0, cause)


def _unit(sizes: str, day: date) -> tuple[str, str]:
    if sizes:
        return sizes, f"the script says sizes={sizes}"
    if day < SHARES_FROM:
        return "lots", f"{day} is before {SHARES_FROM}, when quote sizes became shares"
    return "shares", f"quote sizes are shares from {SHARES_FROM}, and the day is {day}"
