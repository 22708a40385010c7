"""Reads a data directory's events, even while a server writes it. The auditor uses it: it imports no rule."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from typing import Any, NamedTuple

from msgspec.json import decode

from intermarket.journal.bodies import batch_parts
from intermarket.journal.database import FILE_NAME, damaged, decoded, explained, open_to_read

_PAGE = """
SELECT batch, checksum, body FROM batches
WHERE batch > ? AND batch <= ? ORDER BY batch LIMIT 64
"""


class Happening(NamedTuple):
    name: str
    time: int
    venue: str  # where it happened
    values: dict[str, Any]  # prices in millionths of a dollar


def read_history(folder: Path) -> Iterator[Happening]:
    """Every event that is kept, in order, up to the last batch that had been stored at the call.

    Of days that are no longer kept there are only the declarations, and then a `pruned` event.
    """
    path = folder / FILE_NAME
    with closing(open_to_read(folder)) as database, explained(path):
        changes = database.execute("SELECT batch, keys FROM event_keys ORDER BY batch DESC").fetchall()
        keys: dict[str, list[str]] = {}
        for batch, rows in _batches(database, path):
            while changes and changes[-1][0] <= batch:
                keys = decoded(path, "event_keys", changes.pop()[1])
            for name, time, venue, *values in rows:
                yield Happening(name, time, venue, dict(zip(keys.get(name, ()), values, strict=False)))


def _batches(database: sqlite3.Connection, path: Path) -> Iterator[tuple[int, list[Any]]]:
    (first,) = database.execute("SELECT min(batch) FROM batches").fetchone()
    (last,) = database.execute("SELECT max(batch) FROM batches").fetchone()
    if kept := [
        (batch, decoded(path, "kept", rows))
        for batch, rows in database.execute("SELECT * FROM kept ORDER BY batch")
    ]:
        yield from kept
        _, time, home = kept[0][1][0][:3]
        yield kept[-1][0], [("pruned", max(time, *(row[1] for row in kept[-1][1])), home)]
    done = (first or 1) - 1
    # In pages, because one long read would keep the server's log from being checkpointed.
    while page := database.execute(_PAGE, (done, last or 0)).fetchall():
        for batch, checksum, body in page:
            if batch != done + 1:
                raise damaged(path, f"batch {done + 1} is missing")
            done = batch
            yield batch, decode(batch_parts(path, batch, checksum, body)[3])
