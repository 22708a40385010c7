"""Decides what a member is told of each event of its order, and sends it, with its drop copies."""

from exchange.events import (
    Accepted,
    Cancelled,
    CancelPending,
    CancelRejected,
    Fill,
    Notice,
    OrderEvent,
    Rejected,
    Replaced,
)
from exchange.ledger import Ledger
from exchange.order import Order
from exchange.refusal import Refusal
from exchange.venue import Venue
from gateway.session import Session
from gateway.trading import reports
from gateway.trading.accounts import Request, Ticket, ticket_of
from gateway.trading.instructions import instructions_of
from gateway.trading.refusals import log_refusal
from gateway.trading.reports import Report, open_status, report_of


class Reporter:
    def __init__(self, ledger: Ledger, venues: dict[str, Venue]) -> None:
        self._ledger = ledger
        self._venues = venues
        self._asked: Order | None = None
        self._request: Request | None = None

    def expect(self, order: Order, request: Request) -> None:
        """The next answer about `order` is to `request`, and not to an operator or a timer."""
        self._asked = order
        self._request = request

    def forget_request(self) -> None:
        self._asked = None
        self._request = None

    def on_event(self, event: OrderEvent, ticket: Ticket) -> None:
        if isinstance(event, Fill):
            self._fill(event, ticket)
        elif isinstance(event, Accepted):
            ticket.account.open[event.order.id] = event.order
            self.send(reports.accepted(event, ticket))
        elif isinstance(event, Cancelled):
            if event.leaves:
                self._withhold(event, ticket)
            else:
                self._end(event, ticket, event.reason)
        elif isinstance(event, Replaced):
            self._replace(event, ticket)
        elif isinstance(event, Rejected):
            report = report_of(event, ticket, reports.REJECTED)
            report.refusal = event.refusal
            self.send(report)
            log_refusal(ticket.session, "order rejected", ticket.cl_ord_id, event.refusal)
        elif isinstance(event, CancelPending):
            self._pend(event, ticket)
        elif isinstance(event, CancelRejected):
            self._refuse(event, ticket)

    def on_triggered(self, notice: Notice) -> None:
        """The order may have traded since, so the totals are those last reported."""
        order = self._venues[notice.venue].orders.get(notice.values[0])
        ticket = ticket_of(order)
        if order is None or ticket is None:
            return
        leaves = _told_leaves(order, ticket)
        report = Report(order, ticket, reports.TRIGGERED, notice.time, leaves, ticket.filled, ticket.value)
        report.status = open_status(ticket, ticket.filled)
        report.extra = "58=triggered\x01"
        self.send(report)

    def on_returned(self, notice: Notice) -> None:
        """Shares that come back may rest, and then those that were cancelled meanwhile must be reported."""
        order = self._venues[notice.venue].orders.get(notice.values[0])
        ticket = ticket_of(order)
        if order is not None and ticket is not None and ticket.withheld and reports.works_on(order):
            self.send(reports.declined(order, ticket, notice.time, _told_leaves(order, ticket), "cancelled"))

    def send(self, report: Report) -> None:
        ticket = report.ticket
        if not report.exec_id:
            ticket.reports += 1
            report.exec_id = f"{report.order.number}-{ticket.reports}"
            if ticket.account.venue.orders.get(report.order.id) is report.order:
                self._ledger.touch(report.order)
        session = ticket.session
        instructions = ticket.instructions
        body = report.body(session.version, instructions)
        session.send("8", instructions.route + body if instructions.route else body)
        if ticket.account.copies:
            self.send_copies(report)

    def send_copies(self, report: Report) -> None:
        ticket = report.ticket
        for copy in ticket.account.copies:
            body = report.body(copy.version, instructions_of(copy.version, ticket.instructions.text))
            copy.send("8", body + reports.copy_mark(copy.version, ticket.account.member.name))

    def refuse(
        self, session: Session, request: Request, order_id: str, status: str, refusal: Refusal
    ) -> None:
        now = self._ledger.clock.now
        session.send("9", reports.cancel_reject(session.version, request, order_id, status, refusal, now))
        log_refusal(session, "cancel rejected", request.cl_ord_id, refusal)

    def _fill(self, fill: Fill, ticket: Ticket) -> None:
        order = fill.order
        self.send(reports.traded(fill, ticket))
        if not fill.leaves:
            if ticket.withheld:
                self._end(fill, ticket, order.ending or "cancelled")
            else:
                _close(order, ticket)

    def _withhold(self, event: Cancelled, ticket: Ticket) -> None:
        """Only some of the order is cancelled. That is told with its end, if the end is near."""
        ticket.withheld += event.qty
        if reports.works_on(event.order):
            self.send(reports.declined(event.order, ticket, event.time, event.leaves, event.reason))

    def _end(self, event: OrderEvent, ticket: Ticket, reason: str) -> None:
        request = ticket.pending or self._take_request(event.order)
        ticket.withheld = 0
        ticket.pending = None
        report = reports.ended(event, ticket, reason)
        if request is not None:
            _answer(report, request)
            ticket.key = ticket.account.prefix + request.cl_ord_id
        if reason == "expired":
            event.order.ending = reason  # for later status requests
        _close(event.order, ticket)
        self.send(report)

    def _replace(self, event: Replaced, ticket: Ticket) -> None:
        request = self._take_request(event.order)
        if request is None:
            self.send(reports.restated(event, ticket))
            return
        report = reports.replaced(event, ticket)
        _answer(report, request)
        ticket.key = ticket.account.prefix + request.cl_ord_id
        ticket.instructions = request.instructions or ticket.instructions
        self.send(report)

    def _pend(self, event: CancelPending, ticket: Ticket) -> None:
        request = self._take_request(event.order)
        if request is not None:
            ticket.pending = request
            report = report_of(event, ticket, reports.PENDING_CANCEL)
            report.extra = f"58=pending: {event.leaves} shares are away\x01"
            _answer(report, request)
            self.send(report)

    def _refuse(self, event: CancelRejected, ticket: Ticket) -> None:
        order = event.order
        request = self._take_request(order)
        if request is None and not event.leaves and ticket.pending is not None:
            request, ticket.pending = ticket.pending, None
            self._ledger.touch(order)
        if request is not None:
            status = reports.status_of(order, ticket)
            self.refuse(ticket.session, request, str(order.number), status, event.refusal)

    def _take_request(self, order: Order) -> Request | None:
        if order is not self._asked:
            return None
        self._asked = None
        return self._request


def _told_leaves(order: Order, ticket: Ticket) -> int:
    return reports.told_qty(order) - ticket.filled - ticket.withheld


def _answer(report: Report, request: Request) -> None:
    report.extra = f"41={report.cl_ord_id}\x01{report.extra}"
    report.cl_ord_id = request.cl_ord_id
    report.ticket.account.remember(request.cl_ord_id, report.order)


def _close(order: Order, ticket: Ticket) -> None:
    ticket.account.open.pop(order.id, None)
    ticket.epoch = ticket.account.epoch
