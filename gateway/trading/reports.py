"""What ExecutionReports, OrderCancelRejects and News say, and their text in each version's dialect."""

from typing import Final

from exchange.events import Fill, OrderEvent, Replaced
from exchange.order import Order
from exchange.refusal import Refusal
from exchange.units import NO_PRICE, mean_price
from gateway.codec import clean
from gateway.trading.accounts import Request, Ticket
from gateway.trading.instructions import Instructions
from gateway.trading.refusals import explanation
from gateway.trading.values import price_text, stamp
from gateway.versions import FIX42, FIX44, FIX50

# OrdStatus (39), and the ExecType (150) of the same name.
NEW: Final = "0"
PARTLY_FILLED: Final = "1"
FILLED: Final = "2"
CANCELLED: Final = "4"
REPLACED: Final = "5"
PENDING_CANCEL: Final = "6"
REJECTED: Final = "8"
EXPIRED: Final = "C"
# ExecType alone.
RESTATED: Final = "D"
TRADE: Final = "F"
CORRECTED: Final = "G"
BUSTED: Final = "H"
STATUS: Final = "I"
TRIGGERED: Final = "L"

# In an order's memo: the shares that were cancelled while the rest worked on. OrderQty leaves them out.
DECLINED: Final = "fix-declined"

# LastLiquidityInd (851).
_ADDED: Final = "851=1\x01"
_REMOVED: Final = "851=2\x01"
_ROUTED: Final = "851=3\x01"

# A reason's OrdRejReason (103) and CxlRejReason (102), in 4.2, 4.4 and 5.0.
_ORDER_CODES: Final = {
    "unknown-symbol": (1, 1, 1), "not-open": (2, 2, 2), "closed": (2, 2, 2), "over-limit": (3, 3, 3),
    "max-order-qty": (3, 3, 3), "max-order-value": (3, 3, 3), "price-collar": (3, 3, 16),
    "unknown-order": (5, 5, 5), "duplicate-id": (6, 6, 6), "unsupported": (0, 11, 11),
    "not-eligible": (0, 11, 11), "quantity": (0, 13, 13), "tick": (0, 99, 18), "kill-switch": (0, 0, 0),
    "trouble": (0, 0, 0),
}  # fmt: skip
_CANCEL_CODES: Final = {
    "too-late": (0, 0, 0), "unknown-order": (1, 1, 1), "pending": (3, 3, 3), "duplicate-id": (2, 6, 6),
    "tick": (2, 99, 18),
}  # fmt: skip
_COLUMN: Final = {FIX42: 0, FIX44: 1, FIX50: 2}


class Report:
    """One ExecutionReport, which a drop copy may need in another version."""

    def __init__(
        self, order: Order, ticket: Ticket, kind: str, time: int, leaves: int, filled: int, value: int
    ) -> None:
        self.order = order
        self.ticket = ticket
        self.kind = kind
        self.time = time
        self.qty = told_qty(order) if order.cancelled else order.qty
        self.limit = order.limit
        self.leaves = leaves + ticket.withheld
        self.filled = filled
        self.value = value
        self.status = kind
        self.exec_id = ""
        self.cl_ord_id = ticket.cl_ord_id
        self.last = ""  # LastQty, LastPx and LastMkt
        self.liquidity = ""
        self.refusal: Refusal | None = None
        self.extra = ""  # fields that every version takes

    def body(self, version: int, instructions: Instructions) -> str:
        order = self.order
        extra = self.extra
        if self.refusal is not None:
            extra += rejection(version, self.refusal)
        limit, value = self.limit, self.value
        if instructions.reversed:
            limit, value = limit if limit == NO_PRICE else -limit, -value
        if limit == NO_PRICE:
            echo, price, end = instructions.unpriced_echo, "", "38="
        else:
            echo, price, end = instructions.priced_echo, price_text(limit), "\x0138="
        filled = self.filled
        mean = price_text(mean_price(value, filled)) if filled else "0"
        last = self.last
        if version == FIX42:
            kind = self._kind_in_42()
            last = last or "32=0\x0131=0\x01"
            liquidity = ""
        else:
            kind = self._kind(version)
            liquidity = self.liquidity
        return (
            f"37={order.number}\x0111={self.cl_ord_id}\x0117={self.exec_id}\x01{kind}{echo}{price}{end}"
            f"{self.qty}\x01{last}151={self.leaves}\x0114={filled}\x016={mean}\x0160={stamp(self.time)}\x01"
            f"{liquidity}{extra}"
        )

    def _kind_in_42(self) -> str:
        kind, status = self.kind, self.status
        if kind == NEW:
            return "20=0\x01150=0\x0139=0\x01"
        if kind == TRADE:
            if status == PARTLY_FILLED:
                return "20=0\x01150=1\x0139=1\x01"
            if status == FILLED:
                return "20=0\x01150=2\x0139=2\x01"
            return f"20=0\x01150=1\x0139={status}\x01"
        if kind == STATUS:
            return f"20=3\x01150={status}\x0139={status}\x01"
        if kind in (BUSTED, CORRECTED):
            return f"20={1 if kind == BUSTED else 2}\x01150={2 if status == FILLED else 1}\x0139={status}\x01"
        if kind == TRIGGERED:
            return f"20=0\x01150=D\x0139={status}\x01378=4\x01"
        return f"20=0\x01150={kind}\x0139={REPLACED if kind == REPLACED and status == NEW else status}\x01"

    def _kind(self, version: int) -> str:
        if version == FIX44 and self.kind == TRIGGERED:
            return f"150=D\x0139={self.status}\x01378=8\x01"
        return f"150={self.kind}\x0139={self.status}\x01"


def report_of(event: OrderEvent, ticket: Ticket, kind: str) -> Report:
    return Report(event.order, ticket, kind, event.time, event.leaves, event.filled, event.value)


def accepted(event: OrderEvent, ticket: Ticket) -> Report:
    report = Report(event.order, ticket, NEW, event.time, event.leaves, event.filled, event.value)
    report.exec_id = f"{event.order.number}-0"
    return report


def traded(fill: Fill, ticket: Ticket) -> Report:
    """The ticket takes note of the new totals."""
    order = fill.order
    ticket.filled = fill.filled
    ticket.value = fill.value
    report = report_of(fill, ticket, TRADE)
    report.status = open_status(ticket, fill.filled) if report.leaves else FILLED
    price = -fill.price if ticket.instructions.reversed else fill.price
    report.last = f"32={fill.qty}\x0131={price_text(price)}\x0130={fill.market}\x01"
    trade = fill.trade
    if trade is not None:
        report.exec_id = f"{order.number}-{trade.id}"
        if trade.aggressor != "none":
            report.liquidity = _REMOVED if (trade.aggressor == "buy") == order.buy else _ADDED
    elif fill.market != fill.venue:
        report.liquidity = _ROUTED
    return report


def ended(event: OrderEvent, ticket: Ticket, reason: str) -> Report:
    report = report_of(event, ticket, EXPIRED if reason == "expired" else CANCELLED)
    report.extra = f"58={reason}\x01"
    return report


def replaced(event: Replaced, ticket: Ticket) -> Report:
    """A new total may bring cancelled shares back."""
    order = event.order
    if order.cancelled:
        missing = max(event.qty - event.filled - event.leaves, 0)
        ticket.withheld = min(ticket.withheld, missing)
        order.remember(DECLINED, min(order.recall(DECLINED, 0), missing))
    report = report_of(event, ticket, REPLACED)
    report.status = open_status(ticket, event.filled)
    return report


def restated(event: Replaced, ticket: Ticket) -> Report:
    report = replaced(event, ticket)
    report.kind = RESTATED
    report.extra = "378=4\x0158=replaced by the operator\x01"
    return report


def declined(order: Order, ticket: Ticket, time: int, leaves: int, reason: str) -> Report:
    """Take the shares that the ticket withholds out of the order's quantity."""
    qty, ticket.withheld = ticket.withheld, 0
    order.remember(DECLINED, order.recall(DECLINED, 0) + qty)
    ticket.account.venue.ledger.touch(order)
    report = Report(order, ticket, RESTATED, time, leaves, ticket.filled, ticket.value)
    report.status = open_status(ticket, ticket.filled)
    report.extra = f"378=5\x0158={reason}: {qty} shares are cancelled\x01"
    return report


def told_qty(order: Order) -> int:
    return order.qty - order.recall(DECLINED, 0)


def works_on(order: Order) -> bool:
    """Whether it stays open with no shares away, so that no final report is near."""
    return order.leaves > 0 and not order.away and not order.ending


def open_status(ticket: Ticket, filled: int) -> str:
    if ticket.pending is not None:
        return PENDING_CANCEL
    return PARTLY_FILLED if filled else NEW


def status_of(order: Order, ticket: Ticket) -> str:
    if order.rejected:
        return REJECTED
    if order.leaves:
        return open_status(ticket, order.filled)
    rest_filled = order.recall(DECLINED, 0) > 0 and order.filled == told_qty(order)
    if order.cancelled and not rest_filled:
        return EXPIRED if order.ending == "expired" else CANCELLED
    return FILLED


def rejection(version: int, refusal: Refusal) -> str:
    code = _ORDER_CODES.get(refusal.reason, (0, 99, 99))[_COLUMN[version]]
    return f"103={code}\x01{explanation(refusal)}"


def cancel_reject(
    version: int, request: Request, order_id: str, status: str, refusal: Refusal, time: int
) -> str:
    code = _CANCEL_CODES.get(refusal.reason, (2, 2, 2))[_COLUMN[version]]
    return (
        f"{request.route}37={order_id}\x0111={request.cl_ord_id}\x01"
        f"41={request.orig_cl_ord_id or 'NONE'}\x0139={status}\x0160={stamp(time)}\x01"
        f"434={2 if request.replaces else 1}\x01102={code}\x01{explanation(refusal)}"
    )


def no_such_order(version: int, fields: str, refusal: Refusal, time: int) -> str:
    """The answer to a status request that finds nothing. `fields` has at least Symbol and Side."""
    kind = "20=3\x01150=8" if version == FIX42 else "150=I"
    return (
        f"37=NONE\x0117=0\x01{kind}\x0139=8\x01{fields}151=0\x0114=0\x016=0\x0160={stamp(time)}\x01"
        f"{rejection(version, refusal)}"
    )


def copy_mark(version: int, member: str) -> str:
    """Says whose report a drop copy is."""
    if version == FIX42:
        return f"76={member}\x01"
    return f"453=1\x01448={member}\x01447=D\x01452=1\x01797=Y\x01"


def news(version: int, headline: str, symbol: str, text: str) -> str:
    symbol_tag = 46 if version == FIX42 else 55
    return f"148={headline}\x01146=1\x01{symbol_tag}={symbol}\x0133=1\x0158={clean(text)}\x01"
