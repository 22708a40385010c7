"""What a `replay` statement asks for, and what the reading of its files gives."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import Any

from intermarket.replay.flaws import Flaw
from intermarket.replay.spool import Row, Spool


@dataclass(frozen=True)
class Source:
    """With the files' contents, this is all that the rows depend on."""

    paths: list[Path]
    day: date  # on which it plays
    symbol: str = ""  # LOBSTER's, whose rows name none; empty for TAQ
    lots: dict[str, int] = field(default_factory=dict)  # TAQ's: the round lot of each symbol to play
    sizes: str = ""  # TAQ's: "lots" or "shares", if the date is not to decide

    def dump(self) -> list[Any]:
        paths = [str(path.absolute()) for path in self.paths]
        return [paths, self.day.isoformat(), self.symbol, self.lots, self.sizes]

    @staticmethod
    def load(kept: list[Any]) -> "Source":
        paths, day, symbol, lots, sizes = kept[:5]
        return Source(list(map(Path, paths)), date.fromisoformat(day), symbol, lots, sizes)


@dataclass(frozen=True)
class Recording:
    """Files that have been checked to their ends: `flaws` is complete, and `rows` holds no bad input."""

    source: Source
    digests: list[str]  # of the files
    rows: Iterator[Row]  # in time order
    spool: Spool  # where they wait
    summary: str  # for the log
    flaws: list[Flaw]
