"""An external merge sort, which puts a file's rows in time order without holding them in memory.

A file sorted by symbol must be read to its end before its earliest row is known. Rows are therefore
parsed once, kept in a temporary file as sorted runs, and merged as they are played.
"""

import heapq
import marshal
import tempfile
import weakref
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain, islice
from operator import itemgetter
from pathlib import Path
from typing import Any

from intermarket.errors import InputError

Row = tuple[Any, ...]  # the time comes first

BATCH = 16_384  # rows sorted in memory at once
FAN_IN = 64  # runs merged at once
_PAGE = 256  # rows that each of those runs holds in memory
_TIME = itemgetter(0)


def merge(streams: list[Iterator[Row]]) -> Iterator[Row]:
    """Merge by time. At an equal time the earlier stream goes first."""
    return streams[0] if len(streams) == 1 else iter(heapq.merge(*streams, key=_TIME))


class Spool:
    def __init__(self) -> None:
        self._file = tempfile.SpooledTemporaryFile(max_size=2**20)  # noqa: SIM115 (closed by close)
        weakref.finalize(self, self._file.close)  # a script may be refused after its files are read
        self._end = 0
        self.last_time = 0  # of all the rows that it has taken

    def sort(self, rows: Iterator[Row]) -> Iterator[Row]:
        """Take all of `rows` now, and give them back in time order. Equal times keep their order."""
        runs: list[range] = []
        latest = 0
        while batch := sorted(islice(rows, BATCH), key=_TIME):
            run = self._write(iter(batch))
            if runs and batch[0][0] >= latest:
                run = range(runs.pop().start, run.stop)
            runs.append(run)
            latest = batch[-1][0]
            self.last_time = max(self.last_time, latest)
        while len(runs) > FAN_IN:
            runs = [self._write(self._merge(runs[at : at + FAN_IN])) for at in range(0, len(runs), FAN_IN)]
        return self._merge(runs)

    def close(self) -> None:
        self._file.close()

    def _merge(self, runs: list[range]) -> Iterator[Row]:
        return merge([chain.from_iterable(self._pages(run)) for run in runs])

    def _write(self, rows: Iterator[Row]) -> range:
        start = self._end
        while page := list(islice(rows, _PAGE)):
            data = marshal.dumps(page)
            self._file.seek(self._end)
            self._end += self._file.write(len(data).to_bytes(4) + data)
        return range(start, self._end)

    def _pages(self, run: range) -> Iterator[list[Row]]:
        at = run.start
        while at < run.stop:
            self._file.seek(at)
            size = int.from_bytes(self._file.read(4))
            at += 4 + size
            yield marshal.loads(self._file.read(size))


@contextmanager
def spooling(path: Path) -> Iterator[Spool]:
    """A spool for the rows of `path`, which stays open unless their reading fails."""
    spool = Spool()
    try:
        yield spool
    except BaseException as error:
        spool.close()
        if isinstance(error, OSError):
            cause = f"cannot keep its rows in the temporary folder: {error.strerror or error}"
            raise InputError(path, 0, cause) from None
        raise
