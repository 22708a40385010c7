"""Writes a market's batches, and reads them back.

A batch is one row: its events, the FIX messages made of them, and the after-image of all that they changed.
Recovery lays the after-images over the last snapshot, so it depends on no trading rule.
"""

import sqlite3
from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import Final

from msgspec.json import Encoder, decode

from exchange import eastern
from exchange.order import Order
from intermarket.journal.bodies import batch_parts, packed
from intermarket.journal.changes import Changes
from intermarket.journal.checkpoints import Checkpoints
from intermarket.journal.database import damaged, explain, explained, open_to_write
from intermarket.journal.directory import Directory
from intermarket.journal.retention import forget_old_days
from intermarket.journal.sessions import Sessions
from intermarket.journal.snapshots import Snapshots
from intermarket.journal.stored import Stored
from router.market import Market

_encode: Final = Encoder().encode


class Journal:
    def __init__(
        self, folder: Path | None, *, fresh: bool = False, sync: str = "normal", keep_days: int = 0
    ) -> None:
        """With no folder it is in memory. With no `keep_days`, all past days are kept."""
        self.directory = None if folder is None else Directory(folder, fresh)
        self.events: list[bytes] = []  # those of the next batch, as JSON arrays
        self.batch = 0
        self.clock_moved = False  # set it to have the next batch stored even if nothing else has changed
        self._path = None if self.directory is None else self.directory.journal
        self._keep_days = keep_days
        try:
            with explained(self._path):
                self._database = open_to_write(self._path, sync)
        except BaseException:
            if self.directory is not None:
                self.directory.close()
            raise
        self._checkpoints = None if self._path is None else Checkpoints(self._path, self._database)
        self._execute = self._database.cursor().execute  # one cursor serves every batch
        self.sessions = Sessions(self._database, self._frames_of)
        self._snapshots = Snapshots(self._database, self._path, self.sessions)

    def read(self) -> Stored | None:
        """What is stored, or None if nothing is."""
        with explained(self._path):
            stored = self._read()
        if self.directory is not None:
            self.directory.check_length(self.batch)
        return stored if self.batch else None

    def follow(self, market: Market, open_orders: list[Order], keys: Mapping[str, tuple[str, ...]]) -> None:
        """Write the batches of this market, which stands as `read` gave it. `keys` names events' values."""
        self._market = market
        self._changes = Changes(market, open_orders)
        self._midnight = eastern.next_midnight(market.agenda.now)
        with explained(self._path):
            self._database.execute(
                "INSERT OR REPLACE INTO event_keys VALUES (?, ?)", (self.batch + 1, _encode(keys))
            )

    def commit(self) -> None:
        """Store all that has happened. If this raises, none of it may be told to anyone."""
        now = self._market.agenda.now
        new_day = now >= self._midnight
        if new_day:
            self._changes.forget_trades()
        state, opened, finished = self._changes.take()
        sessions, frames = self.sessions.take()
        if self.clock_moved:
            self.clock_moved = False
        elif not (sessions or self.events or new_day or len(state) > 2 or opened or finished[0]):
            return
        state["sessions"] = sessions
        changed, waiting, done = _encode(state), _encode(opened), _encode(finished)
        checksum, body = packed(b"\n".join([changed, waiting, done, _joined(self.events), frames]))
        self.events = []
        self._snapshots.count(len(changed) + len(waiting) + len(done), done)
        batch = self.batch + 1
        try:
            if new_day:
                self._execute("BEGIN")
            self._execute("INSERT INTO batches VALUES (?, ?, ?, ?)", (batch, now, checksum, body))
            self.sessions.apply(batch, sessions)
            if new_day:
                self._begin_day(batch, now)
                self._execute("COMMIT")
            else:
                self._snapshots.advance(self._changes, batch, len(opened) + len(finished[0]))
        except sqlite3.Error as error:
            raise explain(self._path, error) from None
        self.batch = batch
        if self.directory is not None and self._checkpoints is not None:
            self.directory.acknowledge(batch)
            self._checkpoints.on_commit(len(body))

    def close(self) -> None:
        if self._checkpoints is not None:
            self._checkpoints.close()
        self._database.close()
        if self.directory is not None:
            self.directory.close()

    def _begin_day(self, batch: int, now: int) -> None:
        self._midnight = eastern.next_midnight(now)
        self._snapshots.begin_day(self._changes, batch)
        if self._keep_days:
            forget_old_days(self._database, self._path, now, self._keep_days)

    def _read(self) -> Stored:
        stored = Stored()
        self._snapshots = Snapshots(self._database, self._path, self.sessions)
        self.batch = self._snapshots.read(stored)
        later = self._database.execute("SELECT * FROM batches WHERE batch > ? ORDER BY batch", (self.batch,))
        for batch, _, checksum, body in later:
            if batch != self.batch + 1:
                raise damaged(self._path, f"batch {self.batch + 1} is missing")
            changed, waiting, done, _, _ = batch_parts(self._path, batch, checksum, body)
            state = decode(changed)
            stored.add_state(state)
            stored.add_orders(False, partial(bytes, b"[" + done + b"]"))
            stored.add_orders(True, partial(bytes, waiting))
            self.sessions.apply(batch, state["sessions"])
            self._snapshots.count(len(changed) + len(waiting) + len(done), done)
            self.batch = batch
        return stored

    def _frames_of(self, batch: int) -> bytes:
        """Empty if the batch is of a day that is no longer kept."""
        row = self._database.execute(
            "SELECT checksum, body FROM batches WHERE batch = ?", (batch,)
        ).fetchone()
        return b"" if row is None else batch_parts(self._path, batch, row[0], row[1])[4]


def _joined(arrays: list[bytes]) -> bytes:
    return arrays[0] if len(arrays) == 1 else b"[" + b",".join([array[1:-1] for array in arrays]) + b"]"
