"""Snapshots, which spare a restart the older batches.

A snapshot holds the market's state as of one batch, and the orders that were open then. Those are imaged a
slice after each later batch, so that no reply waits for a deep book. An image may so be newer than its
snapshot, which does no harm: recovery lays every later batch over it. Finished orders and trades go once into
the table `finished`, and stay there for the day.
"""

import sqlite3
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, Final

from msgspec import Raw
from msgspec.json import decode, encode

from intermarket.journal.bodies import Part, packed, unpacked
from intermarket.journal.changes import Changes
from intermarket.journal.database import damaged
from intermarket.journal.sessions import Sessions
from intermarket.journal.stored import Stored

# A snapshot is due when the images since the last are larger than both this and that snapshot.
SNAPSHOT_BYTES = 32 * 2**20
# How many open orders are imaged after a batch, with ten more for each that it changed.
SLICE = 500

_PART_BYTES: Final = 128 * 1024


class Draft:
    """A snapshot that has been begun."""

    def __init__(self, batch: int, state: dict[str, Any], numbers: object, finished: list[Part]) -> None:
        self.batch = batch
        # Encoded at once, because the market goes on changing what they refer to.
        self.state = {key: Raw(encode(value)) for key, value in state.items()}
        self.numbers = Raw(encode(numbers))
        self.finished = finished
        self.slices: list[Part] = []
        self.size = 0


class Snapshots:
    def __init__(self, database: sqlite3.Connection, path: Path | None, sessions: Sessions) -> None:
        self._database = database
        self._path = path
        self._sessions = sessions
        self._draft: Draft | None = None
        # What has finished since the last snapshot was begun: whole parts, and the next.
        self._finished: list[Part] = []
        self._finishing: list[bytes] = []
        self._finishing_size = 0
        self._finished_rows = 0
        self._size_since = 0
        self._last_size = 0

    def count(self, size: int, finished: bytes) -> None:
        """A batch has been stored, with images of this size and these finished orders and trades."""
        self._size_since += size
        self._finishing.append(finished)
        self._finishing_size += len(finished)
        if self._finishing_size > _PART_BYTES:
            self._end_part()

    def advance(self, changes: Changes, batch: int, changed_orders: int) -> None:
        """After each batch: begin a snapshot if one is due, and write it once all its orders are imaged."""
        draft = self._draft
        if draft is None:
            if self._size_since <= max(SNAPSHOT_BYTES, self._last_size):
                return
            draft = self._begin(changes, batch)
        _add_slice(draft, changes, SLICE + 10 * changed_orders)
        if not changes.unimaged:
            self._database.execute("BEGIN")
            self._write(draft)
            self._database.execute("COMMIT")

    def begin_day(self, changes: Changes, batch: int) -> None:
        """Write a whole one without yesterday's finished orders, in the caller's transaction."""
        self._database.execute("DELETE FROM finished")
        self._finished, self._finishing, self._finished_rows = [], [encode(changes.all_finished())], 0
        draft = self._begin(changes, batch)
        while changes.unimaged:
            _add_slice(draft, changes, SLICE)
        self._write(draft)

    def read(self, stored: Stored) -> int:
        """Give `stored` the last snapshot. Returns its batch, or 0 if there is none."""
        finished, snapshot = self._parts_of("finished"), self._parts_of("snapshot")
        state = decode(snapshot[0]()) if snapshot else {"snapshot": (0, -1, 0, 0, {})}
        if not isinstance(state, dict) or list(state["snapshot"][1:3]) != [len(snapshot) - 1, len(finished)]:
            raise damaged(self._path, "a part of the snapshot is missing")
        batch: int = state["snapshot"][0]
        self._finished_rows, self._last_size, self._sessions.numbers = state["snapshot"][2:5]
        if snapshot:
            stored.add_state(state)
        for read in finished:
            stored.add_orders(False, read)
        for read in snapshot[1:]:
            stored.add_orders(True, read)
        return batch

    def _end_part(self) -> None:
        self._finished.append(packed(b"[" + b",".join(self._finishing) + b"]"))
        self._finishing, self._finishing_size = [], 0

    def _begin(self, changes: Changes, batch: int) -> Draft:
        self._end_part()
        draft = self._draft = Draft(batch, changes.whole(), self._sessions.numbers, self._finished)
        self._finished, self._size_since = [], 0
        changes.begin_imaging()
        return draft

    def _write(self, draft: Draft) -> None:
        """Part 0 is the state, and the others are open orders."""
        for part in draft.finished:
            self._finished_rows += 1
            self._database.execute("INSERT INTO finished VALUES (?, ?, ?)", (self._finished_rows, *part))
        contents = (draft.batch, len(draft.slices), self._finished_rows, draft.size, draft.numbers)
        state = encode({**draft.state, "snapshot": contents})
        self._database.execute("DELETE FROM snapshot")
        for number, part in enumerate([packed(state), *draft.slices]):
            self._database.execute("INSERT INTO snapshot VALUES (?, ?, ?)", (number, *part))
        self._sessions.write_index(draft.batch)
        self._draft, self._last_size = None, draft.size + len(state)

    def _parts_of(self, table: str) -> list[Callable[[], bytes]]:
        rows = self._database.execute(f"SELECT checksum, body FROM {table} ORDER BY part")
        return [partial(unpacked, self._path, f"the table {table}", row[0], row[1]) for row in rows]


def _add_slice(draft: Draft, changes: Changes, most: int) -> None:
    images = changes.image_open(most)
    if images:
        data = encode(images)
        draft.size += len(data)
        draft.slices.append(packed(data))
