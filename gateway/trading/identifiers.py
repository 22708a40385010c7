"""When a ClOrdID may not be used, and what becomes of an order that has such a one."""

from exchange.events import Rejected
from exchange.order import Order
from exchange.refusal import Refusal
from gateway.message import Message
from gateway.session import Session
from gateway.trading.accounts import MAX_ID, Account


def id_refusal(account: Account, cl_ord_id: str) -> Refusal | None:
    if account.find(account.prefix + cl_ord_id) is not None:
        text = f"ClOrdID {cl_ord_id} has been used today: give each request a new one"
        return Refusal("duplicate-id", text)
    if len(cl_ord_id) > MAX_ID:
        return Refusal("over-limit", f"a ClOrdID may have {MAX_ID} characters at most")
    return None


def is_resent(session: Session, account: Account, message: Message, cl_ord_id: str) -> bool:
    """A known ClOrdID with PossResend is the same request again, and has had its answer."""
    if not message.poss_resend or account.find(account.prefix + cl_ord_id) is None:
        return False
    session.notice("resent order ignored", f"ClOrdID {cl_ord_id} has been received before")
    return True


def reject_unrecorded(account: Account, order: Order, refusal: Refusal) -> None:
    """Reject an order without letting it take its ID."""
    order.id = order.id[: len(account.prefix) + MAX_ID + 1]
    ledger = account.venue.ledger
    order.number = ledger.next_number()
    order.rejected = True
    order.leaves = 0
    ledger.events.append(Rejected(ledger.clock.now, account.venue.name, order, refusal))
