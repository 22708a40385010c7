import sqlite3
import time
from contextlib import closing

from intermarket.journal.checkpoints import Checkpoints
from intermarket.journal.database import FILE_NAME, open_to_read, open_to_write

ROW = bytes(2**18)


def store(writer, checkpoints, batch):
    writer.execute("INSERT INTO batches VALUES (?, 0, 0, ?)", (batch, ROW))
    checkpoints.on_commit(len(ROW))


def test_the_writers_own_read_delays_no_commit(tmp_path):
    path = tmp_path / FILE_NAME
    with closing(open_to_write(path, "normal")) as writer, closing(Checkpoints(path, writer)) as checkpoints:
        for batch in range(1, 4):
            store(writer, checkpoints, batch)
            with closing(open_to_read(tmp_path)) as reader:
                assert reader.execute("SELECT max(batch) FROM batches").fetchone() == (batch,)


def test_the_log_starts_again_under_steady_load(tmp_path):
    def starts():
        """SQLite counts them in the log's header."""
        with (tmp_path / f"{FILE_NAME}-wal").open("rb") as log:
            return int.from_bytes(log.read(16)[12:], "big")

    path = tmp_path / FILE_NAME
    with closing(open_to_write(path, "normal")) as writer, closing(Checkpoints(path, writer)) as checkpoints:
        writer.execute("PRAGMA wal_autocheckpoint = 0")
        batch = 0
        while starts() < 2:
            batch += 1
            assert batch < 2000, "the log only grows"
            store(writer, checkpoints, batch)
            time.sleep(0.001 if batch < 300 else 0.02)
    with closing(sqlite3.connect(path)) as reader:
        assert reader.execute("SELECT count(*) FROM batches").fetchone() == (batch,)
