"""The gateway's own checks on what a member enters, before the venue makes its checks."""

from exchange.order import Order
from exchange.refusal import Refusal
from gateway.session import Session
from gateway.trading.accounts import Account
from gateway.trading.instructions import Instructions
from gateway.trading.risk import risk_refusal


class Screen:
    def __init__(self, max_open_orders: int) -> None:
        self.max_open_orders = max_open_orders

    def order_refusal(self, account: Account, order: Order, instructions: Instructions) -> Refusal | None:
        return self.room_refusal(account) or terms_refusal(account, instructions, order.qty, order.limit)

    def room_refusal(self, account: Account) -> Refusal | None:
        most = self.max_open_orders
        if len(account.open) + len(account.quotes) < most:
            return None
        return Refusal("over-limit", f"a member may have {most} orders and sides of quotes open at a venue")


def terms_refusal(account: Account, instructions: Instructions, qty: int, limit: int) -> Refusal | None:
    """Of a new order or a replace."""
    venue = account.venue
    if instructions.destination and instructions.destination != venue.name:
        text = f"ExDestination (100) can only be {venue.name}: the TargetCompID picks the venue"
        return Refusal("unsupported", text)
    return risk_refusal(account, instructions.symbol, instructions.buy, qty, limit)


def trouble_refusal(session: Session) -> Refusal | None:
    """Uses up one of the rejections that `trouble` has asked for."""
    if not session.trouble.reject:
        return None
    session.trouble.reject -= 1
    return Refusal("trouble", f"rejected on demand, with {session.trouble.reject} more to come")
