"""Scripts that come over HTTP: checked first, and bounded in size, number and time."""

import asyncio
from collections.abc import Awaitable
from pathlib import Path
from typing import Any, NamedTuple

from intermarket.errors import InputError
from intermarket.scenario.replay import Replay
from intermarket.scenario.runner import Audience, Failure
from intermarket.scenario.script import Script
from intermarket.scenario.statement import Statement
from intermarket.server.live import Live
from intermarket.server.scripts import parse_live, play_live
from intermarket.web.api import trading
from intermarket.web.events import event_page
from intermarket.web.foresight import foresee
from intermarket.web.views import FailedExpect, Refused, ScriptResult

SOURCE = "script"
MAX_LINES = 10_000
MAX_SECONDS = 300
MAX_WAITING = 32
MAX_EVENTS = 1000

_Playing = asyncio.Task[None]


class _Progress(Audience):
    def __init__(self) -> None:
        self.line = 0  # of the last action, move of the clock or reading of a file that was begun
        self.playing = False  # its recordings have been read
        self.failures: list[FailedExpect] = []
        self.notes: list[str] = []

    def on_statement(self, statement: Statement) -> None:
        self.line = statement.line

    def on_failure(self, failure: Failure) -> None:
        self.failures.append(FailedExpect(failure.statement.line, failure.statement.text, failure.instead))


class _Stop(NamedTuple):
    """Why a script did not reach its end."""

    status: int
    cause: str


class Scripts:
    def __init__(self, live: Live, folder: Path | None) -> None:
        self._live = live
        self._folder = folder
        self._playing: dict[_Playing, _Progress] = {}
        live.stage.note_takers.append(self._note)

    async def run(self, text: str, gone: Awaitable[object]) -> tuple[int, ScriptResult]:
        """The status and the answer. Raises Refused if nothing ran. It stops if its caller is `gone`."""
        live = self._live
        leaving = asyncio.ensure_future(gone)
        try:
            script = self._checked(text)
            live.stage.drain()
            before, progress = live.recent.count, _Progress()
            playing = await self._play(script, progress, leaving)
        finally:
            leaving.cancel()
        stop = self._why_stopped(playing, script, progress)
        last = live.recent.count
        events = event_page(live, max(before, last - MAX_EVENTS), MAX_EVENTS)
        ok = stop is None and not progress.failures
        result = ScriptResult(ok, progress.failures, progress.notes, events, last)
        if stop is None:
            return (200 if ok else 409), result
        result.error, result.line = stop.cause, progress.line
        return stop.status, result

    def _checked(self, text: str) -> Script:
        live = self._live
        if len(text.splitlines()) > MAX_LINES:
            raise Refused(413, f"a script may have {MAX_LINES:,} lines: send it in parts")
        try:
            script = parse_live(live, text, SOURCE, self._folder, True)
            foresee(script, live.stage)
        except InputError as error:
            raise Refused(400, _cause(error), error.line if error.source == SOURCE else 0) from None
        waits = any(each.may_wait or isinstance(each.effect, Replay) for each in script.statements)
        if waits and len(self._playing) >= MAX_WAITING:
            raise Refused(429, f"{MAX_WAITING} scripts are waiting already: try again when one has ended")
        return script

    async def _play(self, script: Script, progress: _Progress, leaving: asyncio.Future[object]) -> _Playing:
        """Returns its task, which has ended or been cancelled."""
        live = self._live
        playing = asyncio.create_task(self._read_and_play(script, progress))
        stopping = asyncio.create_task(live.stopping.wait())
        self._playing[playing] = progress
        try:
            ends: list[asyncio.Future[Any]] = [playing, leaving, stopping]
            await asyncio.wait(ends, timeout=MAX_SECONDS, return_when=asyncio.FIRST_COMPLETED)
        finally:
            del self._playing[playing]
            stopping.cancel()
            if playing.cancel():
                if live.pace.paused:  # or the market would go on towards the end of the wait
                    live.pace.set(live.stage.now)
                await asyncio.wait([playing])
        return playing

    def _why_stopped(self, playing: _Playing, script: Script, progress: _Progress) -> _Stop | None:
        """None if it reached its end. All that has happened is stored first, so that it may be told."""
        live = self._live
        error = None if playing.cancelled() else playing.exception()
        if isinstance(error, Exception) and not isinstance(error, InputError):
            live.fail(error)
        with trading(live):
            live.commit()  # the market has had turns since the script's last line
        if isinstance(error, InputError):
            if not progress.playing or progress.line == script.statements[0].line:
                raise Refused(400, _cause(error), progress.line)
            return _Stop(422, f"{_cause(error)}. The lines before this one have run, and the rest have not")
        if not playing.cancelled():
            return None
        why = "the server is stopping" if live.stopping.is_set() else f"a script has {MAX_SECONDS} seconds"
        if not progress.playing:
            raise Refused(503, f"{why}, so nothing has run", progress.line)
        return _Stop(503, f"{why}, so no action after this line has run")

    async def _read_and_play(self, script: Script, progress: _Progress) -> None:
        """Recordings are read first and off the loop, so a bad one changes nothing and no client waits."""
        for statement in script.statements:
            if isinstance(statement.effect, Replay):
                progress.line = statement.line
                await statement.effect.read_aside()
                self._live.catch_up()
        progress.line, progress.playing = 0, True
        await play_live(self._live, script, progress)

    def _note(self, level: str, text: str) -> None:
        task = asyncio.current_task()
        if task is not None and task in self._playing:
            self._playing[task].notes.append(text)


def _cause(error: InputError) -> str:
    """A fault in a file that the script names keeps its own place."""
    return error.cause if error.source == SOURCE else str(error)
