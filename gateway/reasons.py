"""Why a message is refused, or a session ended."""

from typing import Final

from gateway.versions import FIX42, FIX44

# SessionRejectReason (373)
INVALID_TAG: Final = 0
REQUIRED_TAG_MISSING: Final = 1
TAG_NOT_IN_MESSAGE: Final = 2
NO_VALUE: Final = 4
WRONG_VALUE: Final = 5
WRONG_FORMAT: Final = 6
COMP_ID_PROBLEM: Final = 9
SENDING_TIME_PROBLEM: Final = 10
INVALID_MSG_TYPE: Final = 11
REPEATED_TAG: Final = 13
TAG_OUT_OF_ORDER: Final = 14
GROUP_OUT_OF_ORDER: Final = 15
WRONG_GROUP_COUNT: Final = 16
UNSUPPORTED_VERSION: Final = 18

# BusinessRejectReason (380)
OTHER: Final = 0
UNSUPPORTED_MSG_TYPE: Final = 3


class Fault:
    """What is wrong with a message, as its Reject will say. `tag` is None where no one tag is to blame."""

    def __init__(self, reason: int, tag: int | None, text: str) -> None:
        self.reason = reason
        self.tag = tag
        self.text = text


class Refused(Exception):
    """The exchange of Logons has failed, for the reason given."""


class Breach(Exception):
    """The session must end. With `hang_up`, we do not wait for an answer to our Logout."""

    def __init__(self, why: str, hang_up: bool = False) -> None:
        super().__init__(why)
        self.why = why
        self.hang_up = hang_up


def too_low(expected: int, seq: int) -> str:
    return (
        f"MsgSeqNum too low, expecting {expected} but received {seq}; continue from "
        f"{expected}, or log on with ResetSeqNumFlag (141=Y) and 34=1 to start again"
    )


def has_session_reason(version: int, reason: int) -> bool:
    if version == FIX42:
        return reason <= 11
    return reason <= (17 if version == FIX44 else 18) or reason == 99


def has_business_reason(version: int, reason: int) -> bool:
    if version == FIX42:
        return reason <= 5
    return reason <= 7 or (version != FIX44 and reason == 18)
