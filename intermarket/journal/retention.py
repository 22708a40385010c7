"""Deletes the batches of past days, and keeps of them only what later events cannot be read without."""

import sqlite3
from datetime import timedelta
from pathlib import Path

from msgspec.json import decode, encode

from exchange import eastern
from intermarket.journal.bodies import batch_parts
from intermarket.journal.database import DECLARING


def forget_old_days(database: sqlite3.Connection, path: Path | None, now: int, keep_days: int) -> None:
    """Call it just after a batch of today has been stored, and a snapshot as of that batch."""
    execute = database.execute
    cut = eastern.instant(eastern.day_of(now) - timedelta(days=keep_days), 0)
    (first,) = execute("SELECT batch FROM batches WHERE time >= ? ORDER BY batch LIMIT 1", (cut,)).fetchone()
    marks = [f'["{name}",'.encode() for name in DECLARING]
    for batch, _, checksum, body in execute("SELECT * FROM batches WHERE batch < ?", (first,)):
        events = batch_parts(path, batch, checksum, body)[3]
        if any(mark in events for mark in marks):
            rows = [row for row in decode(events) if row[0] in DECLARING]
            execute("INSERT INTO kept VALUES (?, ?)", (batch, encode(rows)))
    execute("DELETE FROM batches WHERE batch < ?", (first,))
    execute("DELETE FROM sent WHERE batch < ?", (first,))
