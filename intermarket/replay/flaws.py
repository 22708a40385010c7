"""Flaws that do not stop the reading of a file. Each kind gives one warning, however often it is met."""

from dataclasses import dataclass
from pathlib import Path


@dataclass
class Flaw:
    kind: str
    path: Path
    line: int  # where it was first met, or 0 if it is the whole file's
    text: str
    count: int = 1

    def __str__(self) -> str:
        place = f"{self.path}:{self.line}" if self.line else str(self.path)
        return f"{place}: {self.text}" + (f" (and {self.count - 1:,} more like it)" if self.count > 1 else "")


class Flaws(dict[str, Flaw]):
    """One file's, by kind."""

    def __init__(self, path: Path) -> None:
        self._path = path

    def add(self, kind: str, line: int, text: str) -> None:
        if kind in self:
            self[kind].count += 1
        else:
            self[kind] = Flaw(kind, self._path, line, text)
