"""What the sessions ask of the layer above them."""

from __future__ import annotations

from typing import TYPE_CHECKING

from mypy_extensions import mypyc_attr

from gateway.message import Message

if TYPE_CHECKING:
    from gateway.session import Session


@mypyc_attr(allow_interpreted_subclasses=True)
class Application:
    """By default everyone is admitted and nothing is done."""

    def admit(self, member: str, venue: str, logon: Message) -> str:
        """Return "" to admit a Logon, or else why not. Nothing has changed yet, and it may still fail."""
        return ""

    def on_logon(self, session: Session, reset: bool) -> None:
        """`reset` says that the sequence numbers have started again from 1."""

    def on_message(self, session: Session, message: Message) -> None:
        """An application message, once and in sequence. Only an initiator is given one with a fault."""

    def on_reject(self, session: Session, message: Message) -> None:
        """A Reject or a BusinessMessageReject, of our message with the number in tag 45."""

    def on_heartbeat(self, session: Session, test_id: str) -> None:
        """A TestRequest has been answered."""

    def on_gap_fill(self, session: Session) -> None:
        """We will never see some of the messages that were sent to us."""

    def may_resend(self, session: Session, frame: str) -> bool:
        """Whether to send this stored message again when asked. If not, it is gap-filled."""
        return True

    def on_logout(self, session: Session) -> None:
        """The session is no longer logged on, for whatever reason."""

    def on_notice(self, session: Session | None, what: str, text: str) -> None:
        """Something for the operator's log. `what` is a short fixed phrase, such as "logon refused"."""
