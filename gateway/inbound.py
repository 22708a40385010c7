"""The sequence of a logged-on session's messages: each is acted on once, and in its turn.

A message that is early waits in the gap while we ask for a resend; one that is late is a duplicate or the
end of the session. Only in its turn is a message counted, and then either rejected for its fault or acted on.

Two messages do not wait their turn. A ResendRequest is served at once, or two sides that each have a gap
would wait for each other. A SequenceReset that is not a gap fill ignores its own number.

What must end the session raises `Breach`, and the conversation sends the Logout.
"""

from typing import Final

from gateway import reasons
from gateway.clock import Rate
from gateway.codec import clean
from gateway.gap import Gap
from gateway.message import Message
from gateway.outbox import Outbox
from gateway.reasons import Breach, Fault
from gateway.resend import Replay, range_fault
from gateway.screening import fatal_fault, lesser_fault
from gateway.session import Session
from gateway.shared import Shared

MAX_REPLAYS: Final = 1000  # resends that one connection may have waiting
# To reject one of these from a venue that we dialled would lose a fill or a quote, and mend nothing.
_FORGIVEN: Final = frozenset("389jWXY")


class Inbound:
    """It lasts from one Logon to the next."""

    def __init__(self, session: Session, outbox: Outbox, shared: Shared) -> None:
        self.session = session
        self.parser = shared.parser(session.version, session.initiator)
        self._outbox = outbox
        self._clock = shared.clock
        self._skew = shared.skew
        self._gap = Gap(shared.settings.max_queued_messages)
        self._rate = Rate(shared.clock)
        self._rate_limit: int = shared.settings.max_messages_per_second

    def take_routine(self, message: Message) -> bool:
        """Deliver an ordinary application message. Any other is left untouched, for `screen` and `take`."""
        session = self.session
        if (
            message.shape.routine
            and message.seq == session.next_in
            and session.logged_on
            and not self._gap.highest
            and message.get(49) == session.theirs
            and message.get(56) == session.ours
            and not self._skew.why_untimely(message.get(52))
        ):
            session.expect(message.seq + 1)
            self._deliver(message)
            return True
        return False

    def screen(self, message: Message) -> None:
        """Check the header. A fault that does not end the session is left on the message, for its turn."""
        if message.seq < 0:
            raise Breach("MsgSeqNum (34) is missing or not a number; every message needs one", hang_up=True)
        fatal = fatal_fault(message, self.session, self._skew)
        if fatal is not None:
            self._reject(message, fatal)
            self.count(message)
            raise Breach(fatal.text)
        if message.fault is None:
            message.fault = lesser_fault(message)

    def take(self, message: Message, size: int) -> None:
        """Act on a screened message, and on those that were waiting for it; or keep it for its turn."""
        session = self.session
        gap = self._gap
        self._sort(message, size)
        while session.logged_on and gap.has(session.next_in):
            waiting = gap.pop(session.next_in)
            if waiting is None:
                session.expect(session.next_in + 1)
            else:
                self._act_in_turn(waiting)
        if session.logged_on:
            self.ask_for_missing()

    def count(self, message: Message) -> None:
        """Count a message that has been acted on out of turn."""
        session = self.session
        if message.seq == session.next_in:
            session.expect(message.seq + 1)
        elif message.seq > session.next_in:
            self._gap.keep(message.seq, None, 0)

    def ask_for_missing(self) -> None:
        """Send a ResendRequest if there is a gap, unless the last one may yet be answered."""
        session = self.session
        gap = self._gap
        if gap.time_to_ask(session.next_in, self._clock.now()):
            session.send_unstored("2", f"7={session.next_in}\x0116=0\x01")
            session.notice("resend requested", f"expected message {session.next_in}, received {gap.highest}")

    def await_resend(self) -> None:
        """The other side will fill the gap unasked, so go on as if we had asked."""
        self._gap.time_to_ask(self.session.next_in, self._clock.now())

    def serve_resend(self, request: Message) -> None:
        begin = int(request.get(7))
        end = int(request.get(16))
        last = self.session.next_out - 1
        fault = range_fault(begin, end, last)
        if fault is not None:
            self._reject(request, fault)
        elif self._outbox.replays >= MAX_REPLAYS:
            raise Breach(f"{MAX_REPLAYS} resends are waiting; read them before asking again", hang_up=True)
        else:
            self.resend(begin, last if end == 0 else min(end, last))

    def resend(self, begin: int, end: int) -> None:
        self.session.pass_on()
        self._outbox.post_replay(Replay(self.session, begin, end))
        self.session.notice("resending", f"messages {begin} to {end}")

    def _sort(self, message: Message, size: int) -> None:
        expected = self.session.next_in
        fault = message.fault
        duplicate = message.seq < expected and message.poss_dup
        if message.type == "2" and fault is None and not duplicate:
            self.serve_resend(message)
            self.count(message)
        elif message.type == "4" and message.get(123) != "Y":
            if fault is None:
                self._move_to(message, expected)
            else:
                self._reject(message, fault)
                self.count(message)
        elif message.seq > expected:
            self._gap.keep(message.seq, message, size)
        elif message.seq == expected:
            self._act_in_turn(message)
        elif not duplicate:
            raise Breach(reasons.too_low(expected, message.seq), hang_up=True)
        elif fault is not None:
            self._reject(message, fault)

    def _act_in_turn(self, message: Message) -> None:
        session = self.session
        session.expect(message.seq + 1)
        if self._gap.has(message.seq):  # a copy that came early
            self._gap.pop(message.seq)
        fault = message.fault
        msg_type = message.type
        if fault is not None and not (session.initiator and msg_type in _FORGIVEN):
            self._reject(message, fault)
        elif msg_type == "0":  # Heartbeat
            if message.get(112):
                session.application.on_heartbeat(session, message.get(112))
        elif msg_type == "1":  # TestRequest
            session.send_unstored("0", f"112={message.get(112)}\x01")
        elif msg_type == "4":  # a gap fill
            self._move_to(message, message.seq + 1)
        elif msg_type == "A":
            if not message.poss_dup:
                raise Breach(
                    "this session is already logged on; a second Logon needs ResetSeqNumFlag (141=Y)"
                )
        elif msg_type in ("3", "j"):  # never answered, or two engines could reject each other for ever
            said = clean(message.get(58)[:500]) or "no Text given"
            session.notice("reject received", f"our message {message.get(45)} was rejected: {said}")
            session.application.on_reject(session, message)
        elif message.shape.taken or session.initiator:
            self._deliver(message)
        else:
            session.business_reject(
                message, reasons.UNSUPPORTED_MSG_TYPE, self.parser.why_not_taken(msg_type)
            )

    def _deliver(self, message: Message) -> None:
        session = self.session
        throttle = session.trouble.throttle
        limit = throttle if 0 < throttle < self._rate_limit else self._rate_limit
        if self._rate.add() > limit and not session.initiator:
            text = f"throttled: the limit is {limit} messages a second; slow down and send this one again"
            session.business_reject(message, reasons.OTHER, text, message.get(11))
        else:
            session.application.on_message(session, message)

    def _move_to(self, reset: Message, least: int) -> None:
        session = self.session
        new_seq = int(reset.get(36))
        if new_seq < least:
            text = f"NewSeqNo (36) is {new_seq}; it must be at least {least}, because numbers never go back"
            session.reject(reset, reasons.WRONG_VALUE, 36, text)
        else:
            self._gap.skip(session.next_in, new_seq)
            session.expect(new_seq)
            session.application.on_gap_fill(session)

    def _reject(self, message: Message, fault: Fault) -> None:
        self.session.reject(message, fault.reason, fault.tag, fault.text)
