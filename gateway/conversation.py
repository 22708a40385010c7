"""The life of one connection, without I/O: bytes and the time go in, and bytes come out in the outbox.

A conversation is in one of four states, and `_TRANSITIONS` has every way from one to another.

    state     what is taken                           when its time is up
    OPENING   a Logon, or the answer to ours          the connection is refused
    ACTIVE    everything                              (heartbeats and TestRequests instead)
    LEAVING   their Logout, and ResendRequests        we hang up
    CLOSED    nothing: the outbox is being written    the socket is cut

The session is logged on exactly while its conversation is ACTIVE. Only Logons and Logouts change the state,
so only they are acted on here, at once, whatever gap there is; the rest go on to `Inbound`. Nothing further
on calls back. It raises `Unreadable`, `Refused` or `Breach`, and `receive` decides what becomes of the line.
"""

from typing import Final

from gateway import logon
from gateway.codec import SECOND, clean, peek
from gateway.heartbeat import Heartbeat
from gateway.inbound import Inbound
from gateway.line import Line
from gateway.message import Message
from gateway.outbox import Outbox
from gateway.reader import Reader, Unreadable
from gateway.reasons import Breach, Refused
from gateway.session import Session
from gateway.shared import Shared

OPENING: Final = 0
ACTIVE: Final = 1
LEAVING: Final = 2
CLOSED: Final = 3

# An event that a state does not list leaves it as it is.
_TRANSITIONS: Final[dict[int, dict[str, int]]] = {
    OPENING: {"log on": ACTIVE, "log out": CLOSED, "hang up": CLOSED},
    ACTIVE: {"log out": LEAVING, "hang up": CLOSED},
    LEAVING: {"hang up": CLOSED},
    CLOSED: {},
}

TURN: Final = 256  # messages that are taken from one connection before the others have a turn
LINGER: Final = 5.0  # seconds, for a closed connection's last output to be read
MAX_SNAPSHOT_SIZE: Final = 16 * 1024 * 1024  # a venue that we dialled may send a whole book at once


class Conversation:
    def __init__(self, line: Line, shared: Shared) -> None:
        self.line = line
        self.outbox = Outbox(line, shared)
        self.state = OPENING
        self.session: Session | None = None
        self.ending = ""  # why it ended
        self._shared = shared
        self._reader = Reader(min(logon.MAX_LOGON_SIZE, shared.settings.max_message_size))
        self._inbound: Inbound | None = None  # from the first Logon on
        self._heartbeat = Heartbeat(shared.clock, 0)
        self._last_heard = 0
        self._deadline = shared.clock.now() + int(shared.settings.logon_timeout * SECOND)
        self._asked_reset = False

    # What comes from the socket and the clock.

    def receive(self, data: bytes) -> bool:
        """Act on a turn's worth of input. True asks for another call, which needs no new data."""
        if self.state == CLOSED or not self.line.open:
            return False
        shared = self._shared
        reader = self._reader
        if data:
            reader.feed(data)
        for _ in range(TURN):
            inbound = self._inbound
            try:
                if inbound is None:
                    frame = reader.next_frame()
                    if not frame:
                        return False
                    self._take_first(frame)
                else:
                    message = reader.next_message(inbound.parser)
                    if message is None:
                        return False
                    self._last_heard = shared.clock.now()
                    if shared.tap.on:
                        shared.tap.inbound(inbound.session, reader.last_frame(), message.shape.public)
                    if not inbound.take_routine(message):
                        self._take(inbound, message)
            except Unreadable as unreadable:
                self._drop(unreadable)
            except Refused as refused:
                self.refuse(str(refused))
            except Breach as breach:
                self.log_out(breach.why, breach.hang_up)
            if self.state == CLOSED:
                return False
        return True

    def tick(self) -> None:
        """Act on whatever has fallen due."""
        self.outbox.flush_if_due()
        if self.state == ACTIVE and self._inbound is not None:
            self._inbound.ask_for_missing()
            self._keep_alive(self._inbound.session)
        elif self._shared.clock.now() < self._deadline:
            return
        elif self.state == OPENING:
            self.refuse(f"no Logon came within {self._shared.settings.logon_timeout:g} seconds")
        elif self.state == LEAVING:
            self.hang_up()
        else:
            self.line.abort()

    def on_line_lost(self) -> None:
        session = self.session
        if session is not None and self.state != CLOSED:
            self._shared.before_input()
            if session.logged_on:
                session.notice("connection lost", self.outbox.why_cut or "it closed without a Logout")
        self.hang_up()

    # What we decide.

    def dial(self, session: Session, heartbeat: int, reset: bool, password: str) -> None:
        """Open as the initiator."""
        self._attach(session, heartbeat)
        self._asked_reset = reset
        logon.request(session, heartbeat, reset, password)

    def refuse(self, why: str, frame: str = "") -> None:
        """End a connection that has not logged on. `frame` is what a stranger sent, if anything."""
        self.ending = why
        if self.session is not None:
            self.session.notice("logon failed", why)
        else:
            self.outbox.post(logon.refusal(frame, why, self._shared.clock.stamp()), True)
            sender = clean(peek(frame, 49)[:64])
            who = f"{sender} at {self.line.peer}" if sender else self.line.peer
            self._shared.notice("logon refused", f"{who}: {why}")
        self.hang_up()

    def log_out(self, why: str, hang_up: bool = False) -> None:
        """`hang_up` is for when no answer to the Logout can be expected, or trusted."""
        if self.state == ACTIVE and self.session is not None:
            self.ending = why
            self.session.send_logout(why)
            self.session.notice("logout sent", why)
        self._move("hang up" if hang_up else "log out")

    def hang_up(self) -> None:
        """Free the session now; close the socket when the outbox has been written."""
        self._move("hang up")

    def _move(self, event: str) -> None:
        state = _TRANSITIONS[self.state].get(event, self.state)
        if state == self.state:
            return
        self.state = state
        if state == ACTIVE:
            return
        wait = LINGER if state == CLOSED else self._shared.settings.logout_timeout
        self._deadline = self._shared.clock.now() + int(wait * SECOND) + self.outbox.trouble.delay
        session = self.session
        if state == CLOSED:
            self.outbox.close()
            if session is not None:
                session.attach(None)
        if session is not None:
            session.sign_off()

    # What a message does, in each state.

    def _take_first(self, frame: str) -> None:
        shared = self._shared
        dialled = self.session
        version = logon.version_of(frame, dialled)
        message = shared.parser(version, dialled is not None).parse(frame)
        if dialled is not None:
            shared.tap.inbound(dialled, frame)
            inbound = Inbound(dialled, self.outbox, shared)
            self._activate(inbound, logon.take_answer(inbound, message, self._asked_reset))
        elif why := logon.why_refused(shared, version, message, None):
            shared.tap.inbound(None, frame)
            self.refuse(why, frame)
        else:
            session = shared.directory.session(version, message.get(49), message.get(56))
            shared.tap.inbound(session, frame)
            self._accept(session, message)

    def _take(self, inbound: Inbound, message: Message) -> None:
        if self.state == LEAVING:
            self._take_while_leaving(inbound, message)
            return
        inbound.screen(message)
        if message.type == "5" and message.fault is None:
            self._take_logout(inbound, message)
        elif message.type == "A" and message.fault is None and message.get(141) == "Y":
            self._take_second_logon(inbound.session, message)
        else:
            inbound.take(message, self._reader.last_size())

    def _take_second_logon(self, session: Session, message: Message) -> None:
        why = "" if session.initiator else logon.why_refused(self._shared, session.version, message, session)
        if why:
            self.log_out(why)
        else:
            self._accept(session, message)

    def _take_logout(self, inbound: Inbound, message: Message) -> None:
        """Any gap is left for next time."""
        inbound.count(message)
        inbound.session.send_logout("")
        self.ending = clean(message.get(58)[:500])
        if self.ending:
            inbound.session.notice("logout received", self.ending)
        self.hang_up()

    def _take_while_leaving(self, inbound: Inbound, message: Message) -> None:
        """Anything else is left uncounted, so it is asked for after the next Logon."""
        if message.type == "5":
            inbound.count(message)
            self.hang_up()
        elif message.type == "2" and message.fault is None:
            inbound.serve_resend(message)

    def _drop(self, unreadable: Unreadable) -> None:
        session = self.session
        if unreadable.frame:
            self._shared.tap.inbound(session, unreadable.frame)
        if self.state == OPENING or session is None:
            self.refuse(unreadable.why, unreadable.frame)
        elif unreadable.fatal:
            self.log_out(unreadable.why, hang_up=True)
        else:
            session.notice("message dropped", unreadable.why)

    def _accept(self, session: Session, message: Message) -> None:
        self._attach(session, int(message.get(108)))
        inbound = Inbound(session, self.outbox, self._shared)
        self._activate(inbound, logon.answer(inbound, message, self._shared.settings.reset_on_logon))

    def _attach(self, session: Session, heartbeat: int) -> None:
        if session.conversation is not None and session.conversation is not self:
            session.conversation.hang_up()  # it was only waiting for the answer to a Logout
        session.attach(self)
        self.session = session
        self.outbox.attach(session)
        self._heartbeat = Heartbeat(self._shared.clock, heartbeat)

    def _activate(self, inbound: Inbound, reset: bool) -> None:
        session = inbound.session
        self._move("log on")
        self._inbound = inbound
        self._last_heard = self._shared.clock.now()
        self._reader.max_size = (
            MAX_SNAPSHOT_SIZE if session.initiator else self._shared.settings.max_message_size
        )
        inbound.ask_for_missing()
        session.sign_on(reset)

    def _keep_alive(self, session: Session) -> None:
        if not self._heartbeat.keep_alive(session, self.outbox.last_posted, self._last_heard):
            self._shared.before_input()
            cure = f"send a message or a Heartbeat every {self._heartbeat.seconds} s"
            self.log_out(f"no answer to a TestRequest; {cure}", hang_up=True)
