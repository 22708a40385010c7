"""Checks of a message's header against its session and the clock, which the dictionary cannot make."""

from math import ceil

from gateway import reasons
from gateway.clock import Clock
from gateway.codec import excerpt, format_second, parse_second
from gateway.message import ADMIN_TYPES, Message
from gateway.reasons import Fault
from gateway.session import Session
from gateway.versions import APPL_VER_ID


class SkewCheck:
    def __init__(self, clock: Clock, max_skew: float) -> None:
        self._clock = clock
        self._skew = ceil(max_skew)
        self._last_text = "never"  # the last SendingTime checked, to the second
        self._last_second = 0

    def why_untimely(self, sending_time: str) -> str:
        """What is wrong with a well-formed SendingTime, or ""."""
        if not self._skew:
            return ""
        if not sending_time.startswith(self._last_text):
            self._last_text = sending_time[:17]
            self._last_second = parse_second(sending_time)
        clock = self._clock
        clock.refresh()
        if self._last_second - self._skew <= clock.second <= self._last_second + self._skew:
            return ""
        return (
            f"SendingTime (52) is {sending_time}, but the time here is {format_second(clock.second)} "
            f"UTC; send UTC, from a clock that is right to within {self._skew} seconds"
        )


def fatal_fault(message: Message, session: Session, skew: SkewCheck) -> Fault | None:
    """A fault that ends the session: the message is from someone else, or from another time."""
    sender = message.get(49)
    target = message.get(56)
    if (sender and sender != session.theirs) or (target and target != session.ours):
        said = f"SenderCompID (49) is {excerpt(sender)} and TargetCompID (56) is {excerpt(target)}"
        text = f"{said}; on this session they must be {session.theirs} and {session.ours}"
        return Fault(reasons.COMP_ID_PROBLEM, 49 if sender != session.theirs else 56, text)
    if message.fault is not None:
        return None  # its times may not be times at all
    sent = message.get(52)
    if why := skew.why_untimely(sent):
        return Fault(reasons.SENDING_TIME_PROBLEM, 52, why)
    first_sent = message.get(122)
    if message.poss_dup and first_sent[: len(sent)] > sent:
        text = f"OrigSendingTime (122) is {first_sent}; it cannot be later than SendingTime (52), {sent}"
        return Fault(reasons.SENDING_TIME_PROBLEM, 122, text)
    return None


def lesser_fault(message: Message) -> Fault | None:
    """A fault for which only the message is rejected."""
    if message.poss_dup and not message.get(122) and message.type != "4":
        text = "OrigSendingTime (122) is missing; PossDupFlag (43=Y) requires it"
        return Fault(reasons.REQUIRED_TAG_MISSING, 122, text)
    if message.get(1128) not in ("", APPL_VER_ID) and message.type not in ADMIN_TYPES:
        text = f"ApplVerID (1128) is {excerpt(message.get(1128))}; it must be 9, for FIX 5.0 SP2"
        return Fault(reasons.UNSUPPORTED_VERSION, 1128, text)
    return None
