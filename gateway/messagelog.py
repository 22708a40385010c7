"""The message log: a file for each member, one message to a line, as QuickFIX writes it."""

import os
import re
from pathlib import Path
from typing import Final
from urllib.parse import quote

REFUSED_LOG: Final = "refused.log"
MAX_LOGGED: Final = 60_000  # characters of one message
FULL_SIZE: Final = 100 * 1024 * 1024  # at which a file is set aside as NAME.1
OLD_FILES: Final = 9  # that are kept: NAME.1 is the latest

_CONTROL: Final = re.compile("[\x00\x02-\x1f\x7f]")


class MessageLog:
    """No file stays open, so any may be moved or deleted while the server runs."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._lines: dict[str, list[str]] = {}  # not yet written, by the file's name
        self._failing = False

    def add(self, comp_id: str | None, stamp: str, frames: list[str]) -> None:
        """`comp_id` is the other side's, or None for a stranger."""
        lines = self._lines.setdefault(REFUSED_LOG if comp_id is None else _file_name(comp_id), [])
        for frame in frames:
            one_line = _CONTROL.sub("?", frame[:MAX_LOGGED])
            lines.append(f"{stamp} : {one_line}\n")

    def write(self) -> str:
        """Returns what went wrong, once for each spell of failure. Trading does not stop for it."""
        batch = self._lines
        if not batch:
            return ""
        self._lines = {}
        failure = ""
        for name, lines in batch.items():
            try:
                self._append(self._folder / name, "".join(lines).encode("latin-1"))
            except OSError as error:
                failure = f"cannot write {name} in {self._folder}: {error.strerror}"
        was_failing = self._failing
        self._failing = bool(failure)
        return "" if was_failing else failure

    def _append(self, path: Path, data: bytes) -> None:
        self._folder.mkdir(parents=True, exist_ok=True)
        with open(path, "ab", opener=_private) as file:
            file.write(data)
            size = file.tell()
        if size >= FULL_SIZE:
            _rotate(path)


def _rotate(path: Path) -> None:
    files = [path, *[Path(f"{path}.{number}") for number in range(1, OLD_FILES + 1)]]
    for number in range(OLD_FILES, 0, -1):
        if files[number - 1].exists():
            files[number - 1].replace(files[number])


def _file_name(comp_id: str) -> str:
    """A plain one, whatever the CompID holds."""
    return quote(comp_id, safe="").replace(".", "%2E") + ".messages.log"


def _private(path: str, flags: int) -> int:
    return os.open(path, flags, 0o600)
