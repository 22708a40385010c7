"""The `replay` statement. The readers are imported only by a market that has one."""

from __future__ import annotations

from collections.abc import Iterable
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

from exchange import eastern
from intermarket.scenario.line import Line
from intermarket.scenario.stage import Stage
from intermarket.scenario.statement import Statement, Syntax
from intermarket.settings import values
from intermarket.settings.keys import KeyTable, read_keys

if TYPE_CHECKING:
    from intermarket.replay.recording import Recording, Source

_KEYS: KeyTable = {"sizes": values.one_of("lots", "shares"), "symbol": values.name}


class Replay:
    """The statement's action. A live market has its files read beforehand, so that no client waits."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._recording: Recording | None = None

    def __call__(self, stage: Stage) -> None:
        from intermarket.replay import playback

        recording, self._recording = self.read(), None
        playback.start(stage, recording)

    def read(self) -> Recording:
        from intermarket.replay import playback

        if self._recording is None:
            self._recording = playback.read(self._source)
        return self._recording

    async def read_aside(self) -> None:
        """As `read`, in a thread, which stops if this is cancelled."""
        import asyncio
        from threading import Event

        from intermarket.replay.files import abandoned

        abandoned.set(event := Event())
        try:
            await asyncio.to_thread(self.read)
        finally:
            event.set()
            abandoned.set(None)


def read_recordings(statements: Iterable[Statement]) -> None:
    for statement in statements:
        if isinstance(statement.effect, Replay):
            statement.effect.read()


def recorded_day(line: Line) -> date | None:
    from intermarket.replay.lobster.pair import find_pair, lobster_day
    from intermarket.replay.taq.recording import taq_day

    paths = _files(line)
    return taq_day(paths) if find_pair(paths) is None else lobster_day(paths)


def _replay(line: Line) -> Replay:
    from intermarket.replay.lobster.pair import find_pair
    from intermarket.replay.recording import Source

    paths, keys, scope = _files(line), read_keys(line.keys(), _KEYS), line.scope
    pair, day = find_pair(paths), eastern.day_of(scope.now)
    if pair is not None:
        if keys.get("sizes") == "lots":
            raise ValueError("LOBSTER's sizes are always shares")
        return Replay(Source(paths, day, _lobster_symbol(pair.ticker, keys.get("symbol", ""), scope.symbols)))
    if "symbol" in keys:
        raise ValueError("symbol= is for LOBSTER files: a TAQ row names its own")
    lots = {symbol: spec.lot for symbol in sorted(scope.symbols) if (spec := scope.spec(symbol))}
    return Replay(Source(paths, day, lots=lots, sizes=keys.get("sizes", "")))


def _files(line: Line) -> list[Path]:
    paths = [line.file(line.word("FILE"))]
    if line.words and not line.words[0].lower().startswith(tuple(f"{key}=" for key in _KEYS)):
        paths.append(line.file(line.word("FILE")))
    for path in paths:
        if not path.exists():
            raise ValueError(f"there is no file {path}")
        if not path.is_file():
            raise ValueError(f"{path} is a folder, a pipe or a device: a recording must be a regular file")
    return paths


def _lobster_symbol(ticker: str, given: str, symbols: set[str]) -> str:
    """The rows name no symbol."""
    symbol = given or next((each for each in (ticker, ticker.upper()) if each in symbols), "")
    if not symbol and len(symbols) == 1:
        return next(iter(symbols))
    if not symbol:
        raise ValueError("the file's name begins with no declared symbol: declare it, or add symbol=SYMBOL")
    if symbol not in symbols:
        raise ValueError(f"the symbol {values.quoted(symbol)} is not declared: add `symbol {symbol}`")
    return symbol


SYNTAX: dict[str, Syntax] = {
    "replay": Syntax("replay FILE [FILE] [sizes=lots|shares] [symbol=SYMBOL]", _replay)
}
