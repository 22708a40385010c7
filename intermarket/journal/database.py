"""The SQLite file: its tables, its format's version, and the checks that it is whole.

`bodies.py` packs the columns named `body`. Every other blob is JSON.
"""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from msgspec import DecodeError
from msgspec.json import decode

from intermarket.errors import InputError

FORMAT = 1
FILE_NAME = "journal.sqlite"
# The events without which later ones cannot be read. The table `kept` has those of days that are forgotten.
DECLARING = ("start", "declared", "listed", "appointment")
_APPLICATION_ID = 0x494D4B54  # "IMKT"

_SCHEMA = f"""
BEGIN;
PRAGMA application_id = {_APPLICATION_ID};
PRAGMA user_version = {FORMAT};
CREATE TABLE batches (
    batch INTEGER PRIMARY KEY, time INTEGER NOT NULL, checksum INTEGER NOT NULL, body BLOB NOT NULL
);
CREATE TABLE snapshot (part INTEGER PRIMARY KEY, checksum INTEGER NOT NULL, body BLOB NOT NULL);
CREATE TABLE finished (part INTEGER PRIMARY KEY, checksum INTEGER NOT NULL, body BLOB NOT NULL);
CREATE TABLE sent (
    session TEXT, epoch INTEGER, first INTEGER, last INTEGER NOT NULL, batch INTEGER NOT NULL,
    places BLOB NOT NULL, PRIMARY KEY (session, epoch, first)
);
CREATE TABLE kept (batch INTEGER PRIMARY KEY, events BLOB NOT NULL);
CREATE TABLE event_keys (batch INTEGER PRIMARY KEY, keys BLOB NOT NULL);
COMMIT;
"""


class JournalError(InputError):
    """The journal cannot be read or written, so trading must not go on."""

    def __init__(self, source: object, cause: str) -> None:
        super().__init__(source, 0, cause)


def damaged(source: object, how: str) -> JournalError:
    return JournalError(
        source,
        f"the journal is damaged ({how}). Restore the directory from a copy, "
        "or start with --fresh, which moves it aside",
    )


def decoded(source: object, table: str, value: Any) -> Any:
    """JSON from one of the tables that have no checksum."""
    try:
        return decode(value)
    except (DecodeError, TypeError, ValueError):
        raise damaged(source, f"the table {table} cannot be read") from None


def explain(source: object, error: sqlite3.Error | OSError) -> JournalError:
    if isinstance(error, OSError):
        return JournalError(source, f"the journal cannot be written: {error.strerror}")
    name = getattr(error, "sqlite_errorname", "")
    if name.startswith(("SQLITE_FULL", "SQLITE_IOERR")):
        return JournalError(
            source,
            f"the journal cannot be written ({error}): is the disk full? "
            "All that was acknowledged is stored: make room and start again",
        )
    if name.startswith(("SQLITE_CANTOPEN", "SQLITE_READONLY", "SQLITE_PERM", "SQLITE_BUSY", "SQLITE_LOCKED")):
        return JournalError(source, f"the journal cannot be used ({error}): may this user write there?")
    return damaged(source, str(error))


@contextmanager
def explained(source: object) -> Iterator[None]:
    try:
        yield
    except (sqlite3.Error, OSError) as error:
        raise explain(source, error) from None


def open_to_write(path: Path | None, sync: str) -> sqlite3.Connection:
    """With no path, the database is in memory."""
    database = sqlite3.connect(path or ":memory:", isolation_level=None)
    try:
        is_new = not database.execute("SELECT 1 FROM sqlite_schema").fetchone()
        if not is_new:
            _check_format(database, path)
        database.execute("PRAGMA journal_mode = WAL")
        database.execute(f"PRAGMA synchronous = {'FULL' if sync == 'full' else 'NORMAL'}")
        # Checkpoints belong to another thread. The writer steps in only if the log reaches 256 MB.
        database.execute("PRAGMA wal_autocheckpoint = 65536")
        database.execute("PRAGMA journal_size_limit = 67108864")
        if is_new:
            database.executescript(_SCHEMA)
    except BaseException:
        database.close()
        raise
    return database


def open_to_read(folder: Path) -> sqlite3.Connection:
    path = folder / FILE_NAME
    try:
        found = path.is_file()
    except OSError as error:
        raise JournalError(folder, f"the journal cannot be read: {error.strerror}") from None
    if not found:
        raise JournalError(folder, f"this is no data directory: it holds no {FILE_NAME}")
    with explained(path):
        # A reader makes the log's files where a stopped server left none, unless it is told not to.
        sealed = not (os.access(folder, os.W_OK) or Path(f"{path}-wal").exists())
        mode = "immutable=1" if sealed else "mode=ro"
        database = sqlite3.connect(f"{path.resolve().as_uri()}?{mode}", uri=True, isolation_level=None)
        try:
            _check_format(database, path)
        except BaseException:
            database.close()
            raise
    return database


def _check_format(database: sqlite3.Connection, path: Path | None) -> None:
    if database.execute("PRAGMA application_id").fetchone()[0] != _APPLICATION_ID:
        raise JournalError(path, "this SQLite file is not an Intermarket journal")
    (found,) = database.execute("PRAGMA user_version").fetchone()
    if found > FORMAT:
        raise JournalError(
            path,
            f"the journal has format {found}, and this release reads up to format {FORMAT}: "
            "upgrade Intermarket, or use another --data directory",
        )
