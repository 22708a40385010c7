"""FIX sessions in the journal: their numbers, and where in which batch each run of their messages lies."""

import sqlite3
from bisect import bisect_right
from collections.abc import Callable
from operator import itemgetter
from typing import Any

from msgspec.json import encode

from gateway.store import Store
from intermarket.journal.database import FILE_NAME, decoded

# A run of messages: its first and last numbers, its batch, and its start and end in that batch's frames.
Place = list[int]


class Sessions(Store):
    def __init__(self, database: sqlite3.Connection, frames_of: Callable[[int], bytes]) -> None:
        self.numbers: dict[str, list[int]] = {}  # by key: next in, next out, and how often it has been reset
        self.changes: list[tuple[Any, ...]] = []
        self._database = database
        self._frames_of = frames_of
        self._frames: list[bytes] = []
        self._size = 0
        self._places: dict[str, list[Place]] = {}  # since the last snapshot; the table `sent` has the rest

    def save(self, key: str, next_in: int, next_out: int, first_seq: int, frames: bytes) -> None:
        start = self._size
        self._size += len(frames)
        self._frames.append(frames)
        self.changes.append((key, next_in, next_out, first_seq, start, self._size))

    def reset(self, key: str) -> None:
        self.changes.append((key,))

    def take(self) -> tuple[list[tuple[Any, ...]], bytes]:
        taken = self.changes, b"".join(self._frames)
        self.changes, self._frames, self._size = [], [], 0
        return taken

    def apply(self, batch: int, changes: list[Any]) -> None:
        """The changes are in the journal, as this batch."""
        for change in changes:
            key = change[0]
            numbers = self.numbers.get(key) or self.numbers.setdefault(key, [1, 1, 0])
            if len(change) == 1:
                numbers[:] = 1, 1, numbers[2] + 1
                self._places.pop(key, None)
                continue
            _, numbers[0], numbers[1], first, start, end = change
            if end > start:
                self._places.setdefault(key, []).append([first, numbers[1] - 1, batch, start, end])

    def write_index(self, batch: int) -> None:
        """In the transaction of a snapshot as of this batch. Recovery reads the later places again."""
        for key, places in list(self._places.items()):
            count = bisect_right(places, batch, key=itemgetter(2))
            if count:
                first, last = places[0], places[count - 1]
                row = (key, self.numbers[key][2], first[0], last[1], last[2], encode(places[:count]))
                self._database.execute("INSERT OR REPLACE INTO sent VALUES (?, ?, ?, ?, ?, ?)", row)
            del places[:count]
            if not places:
                del self._places[key]

    def fetch(self, key: str, begin: int, end: int) -> bytes:
        if key not in self.numbers:
            return b""
        indexed = self._database.execute(
            "SELECT places FROM sent WHERE session = ? AND epoch = ? AND first <= ? AND last >= ? "
            "ORDER BY first",
            (key, self.numbers[key][2], end, begin),
        ).fetchall()
        runs = []
        for places in [*(decoded(FILE_NAME, "sent", blob) for (blob,) in indexed), self._places.get(key, [])]:
            low = bisect_right(places, begin - 1, key=itemgetter(1))
            for _, _, batch, start, stop in places[low : bisect_right(places, end, key=itemgetter(0))]:
                runs.append(self._frames_of(batch)[start:stop])
        return b"".join(runs)
