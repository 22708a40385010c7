"""The exchange of Logons, in both roles: who may log on, and with which sequence numbers."""

import re
from typing import Final

from gateway.codec import clean, excerpt, frame, peek
from gateway.inbound import Inbound
from gateway.message import Message
from gateway.reader import Unreadable
from gateway.reasons import Refused, too_low
from gateway.session import Session, session_key
from gateway.shared import Shared
from gateway.versions import APPL_VER_ID, BY_BEGIN_STRING, FIX42, FIX50

MAX_LOGON_SIZE: Final = 8192
MAX_HEARTBEAT: Final = 86_400
_COMP_ID: Final = re.compile("[ -~]{1,64}")
_BEGIN_STRING: Final = re.compile(r"8=(FIXT?\.[0-9]\.[0-9])\x01")


def version_of(text: str, dialled: Session | None) -> int:
    """The version of a connection's first message."""
    begin = _BEGIN_STRING.match(text)
    version = None if begin is None else BY_BEGIN_STRING.get(begin[1])
    if version is None or (dialled is not None and version != dialled.version):
        raise Unreadable("BeginString (8) must be FIX.4.2, FIX.4.4 or FIXT.1.1, on both sides", text)
    return version


# As the acceptor.


def why_refused(shared: Shared, version: int, logon: Message, current: Session | None) -> str:
    """Every check that comes before the session is touched; "" admits.

    `current` is the session on which this connection is logged on already, if it is.
    """
    member = logon.get(49)
    venue = logon.get(56)
    if why := _why_malformed(shared, version, logon) or shared.application.admit(member, venue, logon):
        return why
    sessions = shared.directory.sessions
    session = sessions.get(session_key(version, member, venue))
    limit = shared.settings.max_sessions
    if session is None and len(sessions) >= limit:
        return f"the server has its limit of {limit} sessions; log on with CompIDs that it already knows"
    if session is not None and session is not current and session.logged_on:
        return f"{member} is already logged on to {venue}; log that connection out first"
    resetting = logon.get(141) == "Y" or shared.settings.reset_on_logon
    next_out = 1 if session is None or resetting else session.next_out
    if logon.get(789) and not 1 <= int(logon.get(789)) <= next_out:
        return (
            f"NextExpectedMsgSeqNum (789) is {logon.get(789)}, but our next message is {next_out}; "
            "ask for 1 to that number, or log on with ResetSeqNumFlag (141=Y)"
        )
    return ""


def _why_malformed(shared: Shared, version: int, logon: Message) -> str:
    if logon.type != "A":
        return f"the first message must be a Logon (35=A), and this has 35={excerpt(logon.type)}"
    if logon.fault is not None:
        return logon.fault.text
    if not _COMP_ID.fullmatch(logon.get(49)) or not _COMP_ID.fullmatch(logon.get(56)):
        return "SenderCompID (49) and TargetCompID (56) must each be at most 64 printable ASCII characters"
    if why := shared.skew.why_untimely(logon.get(52)):
        return why
    if logon.get(98) != "0":
        return "EncryptMethod (98) must be 0; for privacy use TLS"
    if not 0 <= int(logon.get(108)) <= MAX_HEARTBEAT:
        return f"HeartBtInt (108) is {logon.get(108)}; it must be 0 (none) to {MAX_HEARTBEAT} seconds"
    if version == FIX50 and logon.get(1137) != APPL_VER_ID:
        return f"DefaultApplVerID (1137) is {excerpt(logon.get(1137))}; it must be 9, for FIX 5.0 SP2"
    if logon.seq < 1:
        return "MsgSeqNum (34) must be 1 or more"
    if logon.get(141) == "Y" and logon.seq != 1:
        return f"MsgSeqNum (34) is {logon.seq}; with ResetSeqNumFlag (141=Y) it must be 1"
    return ""


def refusal(text: str, why: str, stamp: str) -> bytes:
    """A Logout for a stranger, as far as its message can be made out. It is no part of any session."""
    begin = _BEGIN_STRING.match(text)
    if begin is None:
        return b""
    sender = clean(peek(text, 56)[:64]) or "UNKNOWN"
    target = clean(peek(text, 49)[:64]) or "UNKNOWN"
    return frame(begin[1], f"35=5\x0134=1\x0149={sender}\x0156={target}\x0152={stamp}\x0158={clean(why)}\x01")


def answer(inbound: Inbound, logon: Message, always_reset: bool) -> bool:
    """Answer a Logon that has been admitted. True if the numbers have started again."""
    session = inbound.session
    asked_reset = logon.get(141) == "Y"
    if asked_reset or always_reset:
        session.reset()
    _count(inbound, logon)
    # With NextExpectedMsgSeqNum (789), each side resends what the other lacks without being asked.
    wanted = int(logon.get(789) or "0")
    if wanted:
        inbound.await_resend()
    seq = session.next_out
    expected = session.next_in if wanted else 0
    session.send_unstored("A", _body(session.version, int(logon.get(108)), asked_reset, expected, ""))
    if 0 < wanted < seq:
        inbound.resend(wanted, seq)
    return asked_reset or always_reset


# As the initiator.


def request(session: Session, heartbeat: int, reset: bool, password: str) -> None:
    if reset:
        session.reset()
    session.send_unstored("A", _body(session.version, heartbeat, reset, 0, password))


def take_answer(inbound: Inbound, message: Message, asked_reset: bool) -> bool:
    """Take the answer to our Logon. True if the numbers have started again."""
    session = inbound.session
    if message.type != "A":
        raise Refused(clean(message.get(58)[:500]) or "the answer to our Logon was not a Logon")
    if message.fault is not None:
        raise Refused(message.fault.text)
    if message.get(49) != session.theirs or message.get(56) != session.ours:
        raise Refused(f"the answer to our Logon must be from {session.theirs} to {session.ours}")
    reset = message.get(141) == "Y"
    if reset and not asked_reset:
        session.reset()
        session.next_out = 2  # they have counted our Logon as the first
    _count(inbound, message)
    return reset or asked_reset


# In both roles.


def _count(inbound: Inbound, logon: Message) -> None:
    session = inbound.session
    if logon.seq < session.next_in:
        why = too_low(session.next_in, logon.seq)
        session.send_logout(why)
        raise Refused(why)
    inbound.count(logon)


def _body(version: int, heartbeat: int, reset: bool, next_expected: int, password: str) -> str:
    body = f"98=0\x01108={heartbeat}\x01"
    if reset:
        body += "141=Y\x01"
    if next_expected:
        body += f"789={next_expected}\x01"
    if password:
        raw = password.encode().decode("latin-1")
        body += f"95={len(raw)}\x0196={raw}\x01" if version == FIX42 else f"554={clean(raw)}\x01"
    if version == FIX50:
        body += f"1137={APPL_VER_ID}\x01"
    return body
