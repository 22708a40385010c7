"""A FIX session: two sequences of numbers that last across connections, and the way to send.

`send` only numbers a message. The next flush hands it to the store, and to the connection's outbox if the
session is logged on.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Final
from urllib.parse import quote, unquote

from gateway import reasons
from gateway.application import Application
from gateway.clock import Clock
from gateway.codec import TRAILERS, checksum, clean
from gateway.message import ADMIN_TYPES, Message
from gateway.notices import Notices
from gateway.pending import Pending
from gateway.store import Store
from gateway.trouble import Trouble
from gateway.versions import BEGIN_STRINGS, BY_BEGIN_STRING

if TYPE_CHECKING:
    from gateway.conversation import Conversation

_INITIATOR: Final = "initiator"
# How a message begins, by version and BodyLength: to look it up is quicker than to format it.
_HEAD_COUNT: Final = 512
_HEADS: Final = {
    version: [f"8={begin}\x019={length}\x0135=" for length in range(_HEAD_COUNT)]
    for version, begin in BEGIN_STRINGS.items()
}


def session_key(version: int, member: str, venue: str, initiator: bool = False) -> str:
    key = f"{BEGIN_STRINGS[version]}/{quote(member, safe='')}/{quote(venue, safe='')}"
    return f"{key}/{_INITIATOR}" if initiator else key


def parse_key(key: str) -> tuple[int, str, str, bool]:
    parts = key.split("/")
    return BY_BEGIN_STRING[parts[0]], unquote(parts[1]), unquote(parts[2]), parts[3:] == [_INITIATOR]


class Session:
    """Between a member and a venue. As the acceptor we are the venue, and as the initiator the member."""

    def __init__(
        self,
        version: int,
        member: str,
        venue: str,
        initiator: bool,
        application: Application,
        trouble: Trouble,
        clock: Clock,
        pending: Pending,
    ) -> None:
        self.version = version
        self.member = member
        self.venue = venue
        self.initiator = initiator
        self.key = session_key(version, member, venue, initiator)
        self.ours = member if initiator else venue
        self.theirs = venue if initiator else member
        self.application = application
        self.trouble = trouble
        self.context: object = None  # the application's
        self.conversation: Conversation | None = None
        self.logged_on = False
        self.next_in = 1
        self.next_out = 1
        self.resets = 0

        self._clock = clock
        self._pending = pending
        self._notices = Notices(clock)
        self._heads = _HEADS[version]
        self._stamp = ""
        self._address = ""  # the header from the end of MsgSeqNum, with _stamp in it
        self._fresh: list[bytes] = []  # messages and their trailers, up to next_out, not yet passed on
        self._runs: list[tuple[int, int, bytes]] = []  # first number, next number, messages: to be saved
        self._changed = False
        self._was_reset = False

    def send(self, msg_type: str, body: str) -> None:
        """Number and store a message, connected or not. `body` is fields, each ended by SOH."""
        data = self._number(msg_type, body)
        self._fresh.append(data)
        self._fresh.append(TRAILERS[checksum(data)])

    def send_live(self, msg_type: str, body: str) -> None:
        """Send what is of use only now, such as market data: it is not stored, and never resent."""
        if self.logged_on:
            self.send_unstored(msg_type, body)

    def reject(self, message: Message, reason: int, tag: int | None, text: str) -> None:
        """Send a session-level Reject. `tag` is None, or 0, if no one tag is at fault."""
        body = f"{message.reverse_route()}45={max(message.seq, 0)}\x01"
        if tag is not None and (tag != 0 or reason == reasons.INVALID_TAG):
            body += f"371={tag}\x01"
        if message.type:
            body += f"372={clean(message.type[:16])}\x01"
        if reasons.has_session_reason(self.version, reason):
            body += f"373={reason}\x01"
        self.send_unstored("3", body + _text(text))
        self.notice("message rejected", f"message {message.seq}: {text}")

    def business_reject(self, message: Message, reason: int, text: str, ref_id: str = "") -> None:
        body = f"{message.reverse_route()}45={message.seq}\x01372={message.type}\x01"
        if ref_id:
            body += f"379={clean(ref_id)}\x01"
        if not reasons.has_business_reason(self.version, reason):
            reason = reasons.OTHER
        self.send("j", f"{body}380={reason}\x01{_text(text)}")
        self.notice("message rejected", f"message {message.seq}: {text}")

    def logout(self, text: str) -> None:
        """Send a Logout, and close the connection when it is answered or the time for that is up."""
        if self.conversation is not None:
            self.conversation.log_out(text)

    def notice(self, what: str, text: str) -> None:
        self._notices.give(self.application, self, what, text)

    # The rest is for the gateway itself.

    def attach(self, conversation: Conversation | None) -> None:
        self.pass_on()  # what has been sent so far is not for the next connection
        self.conversation = conversation

    def sign_on(self, reset: bool) -> None:
        self.pass_on()  # what was sent before the Logon goes only by resend
        self.logged_on = True
        self.application.on_logon(self, reset)

    def sign_off(self) -> None:
        if self.logged_on:
            self.logged_on = False
            self.application.on_logout(self)

    def send_unstored(self, msg_type: str, body: str) -> None:
        self.pass_on()
        data = self._number(msg_type, body)
        if self.conversation is not None:
            self.conversation.outbox.post(data + TRAILERS[checksum(data)], msg_type in ADMIN_TYPES)

    def send_logout(self, text: str) -> None:
        self.send_unstored("5", _text(text))

    def expect(self, seq: int) -> None:
        self.next_in = seq
        if not self._changed:
            self._touch()

    def reset(self) -> None:
        self.pass_on()
        self._runs.clear()
        self.next_out = 1
        self.resets += 1
        self._was_reset = True
        self.expect(1)

    def pass_on(self) -> None:
        """Join the new messages once, for both the store and the connection."""
        fresh = self._fresh
        if fresh:
            frames = b"".join(fresh)
            self._runs.append((self.next_out - len(fresh) // 2, self.next_out, frames))
            self._fresh = []
            if self.logged_on and self.conversation is not None:
                self.conversation.outbox.post(frames, False)

    def save(self, store: Store) -> None:
        self.pass_on()
        if self._was_reset:
            store.reset(self.key)
            self._was_reset = False
        saved_to = 0
        for first, following, frames in self._runs:
            store.save(self.key, self.next_in, following, first, frames)
            saved_to = following
        if saved_to != self.next_out:  # the numbers have moved on without a message to keep
            store.save(self.key, self.next_in, self.next_out, self.next_out, b"")
        self._runs = []
        self._changed = False

    def _number(self, msg_type: str, body: str) -> bytes:
        """The next message, all but its trailer. `possible_duplicate` relies on the order of this header."""
        if not self._changed:
            self._touch()
        stamp = self._clock.stamp()
        if stamp is not self._stamp:
            self._stamp = stamp
            self._address = f"\x0149={self.ours}\x0156={self.theirs}\x0152={stamp}\x01"
        seq = str(self.next_out)
        self.next_out += 1
        length = len(msg_type) + len(seq) + len(self._address) + len(body) + 7
        if length < _HEAD_COUNT:
            head = self._heads[length]
        else:
            head = f"8={BEGIN_STRINGS[self.version]}\x019={length}\x0135="
        text = f"{head}{msg_type}\x0134={seq}{self._address}{body}"
        try:
            return text.encode("latin-1")
        except UnicodeEncodeError:
            return text.encode("latin-1", "replace")

    def _touch(self) -> None:
        self._changed = True
        self._pending.add_session(self)


def _text(text: str) -> str:
    return f"58={clean(text)}\x01" if text else ""
