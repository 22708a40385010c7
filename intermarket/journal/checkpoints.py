"""Copies SQLite's log into the database on a thread of its own, so that replies do not wait for the disk.

The log starts again only when a write finds all of it copied, which never happens under steady load. So the
thread copies until little is left, and the writer copies that.

Between checkpoints the writer keeps a read open, which spares each commit four of its six file locks. No
checkpoint can pass a reader, so the read ends while one runs.
"""

import sqlite3
import threading
from contextlib import closing, suppress
from pathlib import Path
from typing import Final

_EVERY_BYTES: Final = 16 * 1024 * 1024
_OVERHEAD: Final = 6_000  # the pages that a commit writes beyond its own bytes, on average
_FEW_PAGES: Final = 64
_PASSES: Final = 6
_CHECKPOINT: Final = "PRAGMA wal_checkpoint(PASSIVE)"


class Checkpoints:
    def __init__(self, path: Path, writer: sqlite3.Connection) -> None:
        self._path = path
        self._writer = writer
        self._read = writer.cursor()
        self._written = 0
        self._nearly_done = False
        self._wanted = threading.Event()
        self._closing = False
        self._thread = threading.Thread(target=self._run, name="checkpoints", daemon=True)
        self._thread.start()
        self._begin_read()

    def on_commit(self, size: int) -> None:
        self._written += size + _OVERHEAD
        if self._nearly_done:
            self._nearly_done = False
            self._end_read()
            # A failure loses nothing: the log still has it all, and a commit reports a full disk.
            with suppress(sqlite3.Error):
                self._writer.execute(_CHECKPOINT).fetchall()
            self._begin_read()
        elif self._written > _EVERY_BYTES:
            self._written = 0
            self._end_read()
            self._wanted.set()

    def close(self) -> None:
        self._closing = True
        self._wanted.set()
        self._thread.join()
        self._end_read()

    def _begin_read(self) -> None:
        with suppress(sqlite3.Error):
            self._read.execute("SELECT 1 FROM sqlite_schema")  # its rows are left unfetched

    def _end_read(self) -> None:
        self._read.close()
        self._read = self._writer.cursor()

    def _run(self) -> None:
        while self._wanted.wait():
            self._wanted.clear()
            if self._closing:
                return
            with suppress(sqlite3.Error), closing(sqlite3.connect(self._path)) as database:
                self._catch_up(database)

    def _catch_up(self, database: sqlite3.Connection) -> None:
        before = 0
        for _ in range(_PASSES):
            _, _, copied = database.execute(_CHECKPOINT).fetchone()
            if copied - before < _FEW_PAGES:
                break
            before = copied
        self._nearly_done = True
