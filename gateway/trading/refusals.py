"""How a request is refused: with a stable word and a sentence, in the answer's Text and in the log."""

from typing import Final

from exchange.refusal import Refusal
from gateway.codec import clean
from gateway.message import Message
from gateway.session import Session

# BusinessRejectReason (380). Any other reason is 0.
_BUSINESS_CODES: Final = {
    "unknown-request": 1, "unknown-trade": 1, "unknown-symbol": 2, "missing-id": 5, "read-only": 6,
}  # fmt: skip
_MAX_QUOTED: Final = 64


class Refused(Exception):
    def __init__(self, reason: str, text: str) -> None:
        super().__init__(text)
        self.refusal = Refusal(reason, text)


def raise_if(refusal: Refusal | None) -> None:
    if refusal is not None:
        raise Refused(refusal.reason, refusal.text)


def unsupported(name: str, tag: int, value: str, cure: str) -> Refused:
    return Refused("unsupported", f"{name} ({tag}={value[:20]}) is not supported: {cure}")


def refuse_unsupported(tag: int, value: str, table: dict[int, tuple[str, str]]) -> None:
    """`table` has the fields that we cannot honour: each one's name, and any value that asks for nothing."""
    if tag in table and value != table[tag][1]:
        name, usual = table[tag]
        raise unsupported(
            name, tag, value, f"send {tag}={usual} or leave it out" if usual else "leave it out"
        )


def explanation(refusal: Refusal) -> str:
    """As a Text field."""
    return f"58={refusal.reason}: {clean(refusal.text)}\x01"


def log_refusal(session: Session, what: str, id: str, refusal: Refusal) -> None:
    """`id` is the member's own for the request."""
    session.notice(what, f"{id[:_MAX_QUOTED]}: {refusal.reason}: {refusal.text}")


def business_reject(session: Session, message: Message, refusal: Refusal, id: str) -> None:
    """For a message that has no answer of its own in which to refuse it."""
    code = _BUSINESS_CODES.get(refusal.reason, 0)
    session.business_reject(message, code, f"{refusal.reason}: {refusal.text}", id)
