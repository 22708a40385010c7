"""What a connection has yet to write, in order. Only a flush calls `write`, so all of it has been stored."""

from collections import deque

from gateway.line import Line
from gateway.resend import Replay
from gateway.session import Session
from gateway.shared import Shared
from gateway.trouble import Trouble


class _Held:
    """Messages that are delayed, or that wait behind others; or else a resend."""

    def __init__(self, due: int, data: bytes, replay: Replay | None) -> None:
        self.due = due
        self.data = data
        self.replay = replay


class Outbox:
    def __init__(self, line: Line, shared: Shared) -> None:
        self.trouble = Trouble()
        self.last_posted = shared.clock.now()
        self.replays = 0  # resends that have not been finished
        self.why_cut = ""
        self.listed = False  # among those that the next flush writes
        self._line = line
        self._shared = shared
        self._session: Session | None = None
        self._ready: list[bytes] = []
        self._held: deque[_Held] = deque()  # all of it follows _ready
        self._holding = False  # bool(_held), which compiled code is slow to ask of a deque
        self._held_size = 0
        self._slice_size = 0  # of the latest part of a resend, which is not held against a slow reader
        self._closing = False

    def attach(self, session: Session) -> None:
        self._session = session
        self.trouble = session.trouble

    def post(self, frames: bytes, admin: bool) -> None:
        shared = self._shared
        trouble = self.trouble
        shared.pending.add_outbox(self)
        self.last_posted = shared.clock.now()
        if trouble.silent:
            return
        if trouble.skip > 0 or trouble.duplicate > 0:
            frames = trouble.disturb(frames, admin, shared.clock.stamp())
        delay = 0 if admin else trouble.delay
        if delay > 0 or self._holding:
            self._hold(_Held(self.last_posted + delay, frames, None))
        else:
            self._ready.append(frames)

    def post_replay(self, replay: Replay) -> None:
        if not self.trouble.silent:
            self.replays += 1
            self._hold(_Held(0, b"", replay))
            self._shared.pending.add_outbox(self)

    def close(self) -> None:
        """Close the line once everything has been written."""
        self._closing = True
        self._shared.pending.add_outbox(self)

    def cut(self, why: str) -> None:
        """The application hears of it when the socket has closed, and so never in the middle of a flush."""
        self.why_cut = why
        self._ready = []
        self._held.clear()
        self._holding = False
        self._held_size = self.replays = 0
        self._line.abort()

    def flush_if_due(self) -> None:
        """Ask for a flush, if something that was held back may go now."""
        if self._is_due() and not self._line.congested:
            self._shared.pending.add_outbox(self)

    def write(self) -> None:
        line = self._line
        if not line.open:
            return
        if self._holding:
            self._release()
        ready = self._ready
        self._ready = []
        data = ready[0] if len(ready) == 1 else b"".join(ready)
        if data:
            line.write(data)
            if self._shared.tap.on:
                self._shared.tap.outbound(self._session, data)
        if line.congested or self._holding:
            self._cut_if_slow()
            self.flush_if_due()
        if self._closing and line.open and not self._holding:
            line.close()

    def _hold(self, held: _Held) -> None:
        self._held.append(held)
        self._holding = True
        self._held_size += len(held.data)

    def _is_due(self) -> bool:
        return self._holding and self._held[0].due <= self._shared.clock.now()

    def _release(self) -> None:
        """Make ready what is due. Resends give one slice a flush, and none while the line is congested."""
        may_resend = not self._line.congested
        while self._is_due():
            held = self._held[0]
            replay = held.replay
            if replay is None:
                self._ready.append(held.data)
                self._held_size -= len(held.data)
            else:
                if may_resend and not replay.done():
                    may_resend = False
                    self._resend_slice(replay)
                if not replay.done():
                    return
                self.replays -= 1
            self._held.popleft()
            self._holding = bool(self._held)

    def _resend_slice(self, replay: Replay) -> None:
        clock = self._shared.clock
        frames = replay.next_slice(self._shared.store, clock.stamp())
        self._ready.append(frames)
        self._slice_size = len(frames)
        self.last_posted = clock.now()

    def _cut_if_slow(self) -> None:
        limit = self._shared.settings.max_queued_output
        if self._line.backlog() + self._held_size - self._slice_size > limit:
            self.cut(f"slow reader: over {limit} bytes were waiting; log on and ask for them")
