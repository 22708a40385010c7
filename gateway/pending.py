"""What the next flush has to do. Sessions and outboxes put themselves down here."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from gateway.clock import Clock

if TYPE_CHECKING:
    from gateway.outbox import Outbox
    from gateway.session import Session


class Pending:
    """`wake` asks for a flush soon. It is called when there is work that nobody is about to flush."""

    def __init__(self, clock: Clock, wake: Callable[[], object]) -> None:
        self.sessions: list[Session] = []  # to be saved
        self.outboxes: list[Outbox] = []  # to be written
        self.flush_coming = False
        self._clock = clock
        self._wake = wake

    def add_session(self, session: Session) -> None:
        self.sessions.append(session)
        if not self.flush_coming:
            self._ask_for_flush()

    def add_outbox(self, outbox: Outbox) -> None:
        if not outbox.listed:
            outbox.listed = True
            self.outboxes.append(outbox)
        if not self.flush_coming:
            self._ask_for_flush()

    def take_outboxes(self) -> list[Outbox]:
        """Whatever is added after this needs another flush."""
        outboxes = self.outboxes
        for outbox in outboxes:
            outbox.listed = False
        self.outboxes = []
        self.flush_coming = False
        return outboxes

    def _ask_for_flush(self) -> None:
        self.flush_coming = True
        self._clock.stale = True  # a new batch of work has begun
        self._wake()
