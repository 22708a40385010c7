"""Raw messages for people to read: they go to the message log, and to a ring of each session's latest.

Both are off unless asked for, and neither is ever given a password.
"""

from collections import deque
from pathlib import Path
from typing import Final

from gateway.clock import Clock
from gateway.codec import split_frames
from gateway.masking import mask
from gateway.messagelog import MessageLog
from gateway.session import Session

_LOGON: Final = b"\x0135=A\x01"
_RING_BYTES: Final = 512  # for each message that a ring is to hold


class _Ring:
    """An item is a message that came in, or a whole write, which is split only if someone looks."""

    def __init__(self) -> None:
        self._items: deque[tuple[int, str, bytes]] = deque()
        self._size = 0

    def add(self, time: int, received: str, written: bytes, limit: int) -> None:
        items = self._items
        items.append((time, received, written))
        self._size += len(received) + len(written)
        while len(items) > limit or (self._size > limit * _RING_BYTES and len(items) > 1):
            _, received, written = items.popleft()
            self._size -= len(received) + len(written)

    def messages(self) -> list[tuple[int, str, str]]:
        messages: list[tuple[int, str, str]] = []
        for time, received, written in self._items:
            if written:
                messages.extend([(time, "out", frame) for frame in split_frames(written)])
            else:
                messages.append((time, "in", received))
        return messages


class Tap:
    def __init__(self, clock: Clock, folder: Path | None) -> None:
        self.on = folder is not None
        self._clock = clock
        self._log = None if folder is None else MessageLog(folder)
        self._kept = 0
        self._rings: dict[Session, _Ring] = {}

    def keep_recent(self, count: int) -> None:
        self._kept = count
        self.on = count > 0 or self._log is not None
        if not count:
            self._rings.clear()

    def recent(self, session: Session) -> list[tuple[int, str, str]]:
        ring = self._rings.get(session)
        return [] if ring is None else ring.messages()[-self._kept :]

    def inbound(self, session: Session | None, frame: str, public: bool = False) -> None:
        """`public` says that the message is known to hold no secret."""
        if not self.on:
            return
        if not public:
            frame = mask(frame)
        if self._kept and session is not None:
            self._keep(session, frame, b"")
        if self._log is not None:
            self._log.add(None if session is None else session.theirs, self._clock.stamp(), [frame])

    def outbound(self, session: Session | None, data: bytes) -> None:
        if session is not None and session.initiator and _LOGON in data:
            data = "".join([mask(frame) for frame in split_frames(data)]).encode("latin-1")
        if self._kept and session is not None:
            self._keep(session, "", data)
        if self._log is not None:
            self._log.add(
                None if session is None else session.theirs, self._clock.stamp(), split_frames(data)
            )

    def write_logs(self) -> str:
        """Returns what the operator should be told, or ""."""
        return "" if self._log is None else self._log.write()

    def _keep(self, session: Session, received: str, written: bytes) -> None:
        ring = self._rings.get(session)
        if ring is None:
            ring = self._rings[session] = _Ring()
        self._clock.refresh()
        ring.add(self._clock.wall, received, written, self._kept)
