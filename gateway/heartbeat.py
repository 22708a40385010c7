"""Heartbeats and TestRequests: how each side knows that the other is still there."""

from gateway.clock import Clock
from gateway.codec import SECOND
from gateway.session import Session


class Heartbeat:
    def __init__(self, clock: Clock, seconds: int) -> None:
        self.seconds = seconds  # 0 for none
        self._clock = clock
        self._tested_at = 0  # when we last sent a TestRequest

    def keep_alive(self, session: Session, last_sent: int, last_heard: int) -> bool:
        """Send what is due. False once a TestRequest has gone unanswered."""
        if self.seconds <= 0:
            return True
        now = self._clock.now()
        interval = self.seconds * SECOND
        patience = interval * 6 // 5  # a fifth more, for the time in transit
        if self._tested_at > last_heard:
            return now - self._tested_at < patience
        if now - last_sent >= interval:
            session.send_unstored("0", "")
        if now - last_heard >= patience:
            self._tested_at = now
            session.send_unstored("1", f"112={self._clock.stamp()}\x01")
        return True
