"""A stage on the event loop: its clock keeps up with the pace, and it stores before anything is told."""

import asyncio
from collections.abc import Callable
from time import monotonic

from gateway.hub import Hub
from gateway.settings import FixSettings
from gateway.trading.desk import Desk
from intermarket.journal.journal import Journal
from intermarket.scenario.pace import Pace
from intermarket.scenario.recent import KEPT, Recent
from intermarket.scenario.stage import Stage
from intermarket.server.log import FixLog
from router.agenda import NEVER

# A market that is behind its pace works this many seconds at a time, so that clients are still served.
_SLICE = 0.02
# Changes that nobody has been told of wait this long for company, which spares the disk.
_UNHEARD = 2.0


class Live:
    def __init__(
        self, stage: Stage, desk: Desk, settings: FixSettings, journal: Journal | None, fix_log: FixLog
    ) -> None:
        self.stage = stage
        self.fix_log = fix_log
        self.desk = stage.desk = desk
        self.pace = stage.pace = Pace(stage.now)
        self.recent = stage.recent = Recent()
        stage.listeners.remove(stage.witness.see)
        stage.witness.read_from(self.recent, KEPT)
        self.journal = journal
        store = None if journal is None else journal.sessions
        self.hub = desk.hub = Hub(settings, desk, self.catch_up, self.commit, store)
        self.stopping = asyncio.Event()
        self.failure: Exception | None = None
        self._loop = asyncio.get_running_loop()
        self._halts: dict[object, tuple[int, Callable[[], object]]] = {}
        self._timer: asyncio.TimerHandle | None = None
        self._timer_for = NEVER
        self._stored_at = monotonic()
        self._running = False

    def start(self) -> None:
        self._running = True
        self.publish()

    def stop(self) -> None:
        self._running = False
        self._keep_clock()
        if self._timer is not None:
            self._timer.cancel()

    def catch_up(self) -> None:
        """Bring the market to the present. Call it before any command, and `publish` afterwards."""
        until = self.pace.now()
        for time, _ in self._halts.values():
            until = min(until, time)
        stage = self.stage
        try:
            if stage.step(until):
                deadline = monotonic() + _SLICE
                while stage.step(until) and monotonic() < deadline:
                    pass
        except Exception as error:
            self.fail(error)
            raise
        for time, reached in self._halts.values():
            if stage.now >= time and stage.next_due() > time:
                reached()

    def commit(self) -> None:
        """Store all that has happened, so that it may be told."""
        if self.failure is not None:
            raise self.failure
        try:
            self.stage.drain()
            if self.journal is not None:
                self.hub.save()  # or a fill could be stored without its report
                self.journal.commit()
        except Exception as error:
            self.fail(error)
            raise
        self._stored_at = monotonic()
        if self.stage.next_due() < self._timer_for:
            self._arm()

    def publish(self) -> None:
        """Store what has happened, and send the reports."""
        self.stage.drain()
        self.hub.flush()
        self.commit()
        self._arm()

    def fail(self, error: Exception) -> None:
        """Stop at once. The journal has all that was told, and what is in memory is not to be trusted."""
        if self.failure is None:
            self.failure = error
            self.stop()
            self.hub.abort()
            self.stopping.set()

    async def wait_until(self, time: int) -> None:
        """Return with the market's clock at exactly `time`. A paused clock is moved there."""
        reached = asyncio.Event()
        self._halts[reached] = (time, reached.set)
        try:
            if self.pace.paused:
                self.pace.set(max(time, self.pace.now()))
            self.catch_up()
            self.publish()
            await reached.wait()
        finally:
            del self._halts[reached]
            self._keep_clock()

    def _keep_clock(self) -> None:
        if self.journal is not None:
            self.journal.clock_moved = True

    def _arm(self) -> None:
        if not self._running:
            return
        if self._timer is not None:
            self._timer.cancel()
        due = self._timer_for = min([self.stage.next_due(), *(time for time, _ in self._halts.values())])
        delay = _UNHEARD if self.pace.paused and due > self.pace.now() else self.pace.seconds_until(due)
        # The loop's timers count milliseconds, and one that is early would only spin.
        self._timer = self._loop.call_later(
            min(max(delay, 0.001), _UNHEARD) if delay > 0 else 0, self._on_timer
        )

    def _on_timer(self) -> None:
        self.catch_up()
        if monotonic() - self._stored_at >= _UNHEARD:
            self.commit()
        self._arm()
