"""Answer a ResendRequest from the store, a slice at a time."""

from typing import Final

from gateway.codec import frame, peek, possible_duplicate, split_frames
from gateway.reasons import WRONG_VALUE, Fault
from gateway.session import Session
from gateway.store import Store
from gateway.versions import BEGIN_STRINGS

SLICE: Final = 500  # sequence numbers


def range_fault(begin: int, end: int, last: int) -> Fault | None:
    """What is wrong with a ResendRequest, when our latest message is `last`."""
    if not 1 <= begin <= last:
        text = f"BeginSeqNo (7) is {begin}; it must be from 1 to {last}, the last message sent"
        return Fault(WRONG_VALUE, 7, text)
    if end != 0 and end < begin:
        text = f"EndSeqNo (16) is {end}; it must be at least BeginSeqNo (7), or 0 for all that follow"
        return Fault(WRONG_VALUE, 16, text)
    return None


class Replay:
    """What remains to be resent of one range. Each run of messages that are not kept is one gap fill."""

    def __init__(self, session: Session, begin: int, end: int) -> None:
        self._session = session
        self._resets = session.resets
        self._unanswered = begin
        self._unread = begin
        self._end = end

    def done(self) -> bool:
        return self._unanswered > self._end or self._resets != self._session.resets

    def next_slice(self, store: Store, stamp: str) -> bytes:
        session = self._session
        last = min(self._unread + SLICE - 1, self._end)
        frames = []
        for original in split_frames(store.fetch(session.key, self._unread, last)):
            seq = int(peek(original, 34))
            if self._unanswered <= seq <= last and session.application.may_resend(session, original):
                if seq > self._unanswered:
                    frames.append(self._gap_fill(seq, stamp))
                frames.append(possible_duplicate(original, stamp))
                self._unanswered = seq + 1
        self._unread = last + 1
        if self._unanswered <= last == self._end:
            frames.append(self._gap_fill(last + 1, stamp))
            self._unanswered = last + 1
        return b"".join(frames)

    def _gap_fill(self, new_seq: int, stamp: str) -> bytes:
        session = self._session
        return frame(
            BEGIN_STRINGS[session.version],
            f"35=4\x0134={self._unanswered}\x0143=Y\x0149={session.ours}\x0156={session.theirs}\x01"
            f"52={stamp}\x01122={stamp}\x01123=Y\x0136={new_seq}\x01",
        )
