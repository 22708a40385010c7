"""Trouble on demand, so that a member can test its own recovery."""

from typing import Final

from gateway.codec import peek, possible_duplicate, split_frames

_NEVER_SKIPPED: Final = ("A", "5", "2")  # without these there would be no recovery to test


class Trouble:
    """What goes wrong for one member, on all its sessions. The counts run down as they are used."""

    def __init__(self) -> None:
        self.delay = 0  # nanoseconds for which application messages are held back
        self.drop = False  # cut the member's connections, once, with no Logout
        self.skip = 0  # messages to number and store, but not send
        self.duplicate = 0  # application messages to send twice, the second time with PossDupFlag
        self.silent = False  # send nothing at all, heartbeats included; input is still acted on
        self.throttle = 0  # application messages a second, beyond which they are rejected; 0 is no limit
        self.reject = 0  # orders that the application is to reject

    def clear(self) -> None:
        self.delay = self.skip = self.duplicate = self.throttle = self.reject = 0
        self.drop = self.silent = False

    def disturb(self, frames: bytes, admin: bool, stamp: str) -> bytes:
        """Our messages, less those to be skipped and with the duplicates."""
        kept = []
        for text in split_frames(frames):
            if self.skip > 0 and peek(text, 35) not in _NEVER_SKIPPED:
                self.skip -= 1
                continue
            kept.append(text.encode("latin-1"))
            if self.duplicate > 0 and not admin:
                self.duplicate -= 1
                kept.append(possible_duplicate(text, stamp))
        return b"".join(kept)
