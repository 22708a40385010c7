"""Passes over a recording's files, which may be long. One that runs in a thread can be abandoned."""

import hashlib
from collections.abc import Generator, Iterator
from contextlib import closing
from contextvars import ContextVar
from pathlib import Path
from threading import Event

from intermarket.errors import InputError
from intermarket.textfile import read_blocks

# Whoever hands a reading to a thread puts an event here, and sets it to end that reading.
abandoned: ContextVar[Event | None] = ContextVar("abandoned", default=None)


def numbered_blocks(path: Path) -> Generator[Iterator[tuple[int, str]], None, None]:
    """The lines with their numbers, many at a time."""
    done = 0
    with closing(read_blocks(path)) as blocks:
        for block in blocks:
            _check_wanted(path)
            yield enumerate(block, done + 1)
            done += len(block)


def digest(path: Path) -> str:
    hashed = hashlib.sha256()
    try:
        with path.open("rb") as file:
            while chunk := file.read(2**20):
                _check_wanted(path)
                hashed.update(chunk)
    except OSError as error:
        raise InputError(path, 0, f"cannot be read: {error.strerror or error}") from None
    return hashed.hexdigest()


def _check_wanted(path: Path) -> None:
    if (event := abandoned.get()) is not None and event.is_set():
        raise InputError(path, 0, "its reading was abandoned")
