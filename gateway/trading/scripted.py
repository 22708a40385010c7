"""A member's orders that did not come over FIX: those of scripts, HTTP and agents.

Its sessions did not send them, so they are reported only to its drop copies, and to a session whose mass
cancel ends them. They keep no ticket: each report is made with a passing one.
"""

from exchange.events import Accepted, Cancelled, Fill, OrderEvent, Replaced
from exchange.ledger import Ledger
from exchange.order import Order
from exchange.venue import Venue
from gateway.codec import clean
from gateway.session import Session
from gateway.trading import reports
from gateway.trading.accounts import Account, Ticket
from gateway.trading.cboe.resolving import in_listing_terms
from gateway.trading.cboe.stand_ins import LEGGED
from gateway.trading.instructions import instructions_of, text_of
from gateway.trading.instruments import instrument_of
from gateway.trading.legs import listed_legs
from gateway.trading.options import write_options
from gateway.trading.reporter import Reporter
from gateway.trading.reports import Report
from gateway.trading.roster import Roster


class ScriptedOrders:
    def __init__(self, ledger: Ledger, roster: Roster, reporter: Reporter) -> None:
        self._ledger = ledger
        self._roster = roster
        self._reporter = reporter
        self._open: dict[tuple[str, str], dict[int, Order]] = {}  # by member and venue, then by number
        self._cancelled_by: dict[Order, Session] = {}
        self._leg_trades: dict[str, list[str]] = {}  # by the order's ID, since its own last fill

    def everything(self, account: Account) -> list[Order]:
        """The member's open orders, responses and sides of quotes at the account's venue."""
        known = self._open.get((account.member.name, account.venue.name), {})
        return [order for order in known.values() if order.leaves and order.ticket is None]

    def orders(self, account: Account) -> list[Order]:
        return [order for order in self.everything(account) if not _is_quoted(order)]

    def report_to(self, session: Session, cancelled: list[Order]) -> None:
        for order in cancelled:
            self._cancelled_by[order] = session

    def restore(self, venue: Venue, still_open: list[Order]) -> None:
        for order in still_open:
            if order.ticket is None and not order.quiet:
                self._add(venue.name, order)

    def new_day(self) -> None:
        """Sides of quotes that their makers took over have ended out of sight."""
        self._leg_trades.clear()
        for key, known in list(self._open.items()):
            self._open[key] = {number: order for number, order in known.items() if order.leaves}

    def on_event(self, event: OrderEvent) -> None:
        order = event.order
        if isinstance(event, Accepted):
            self._add(event.venue, order)
        elif not order.leaves:
            self._open.get((order.member, event.venue), {}).pop(order.number, None)
        if isinstance(event, Fill) or not (order.terms.quote or order.rejected):
            ticket = self.ticket(order, event.venue)
            if ticket is not None:
                self._report(event, ticket)
        if not event.leaves:
            self._cancelled_by.pop(order, None)

    def on_leg(self, fill: Fill) -> None:
        """An order that legs in has its own fill next, and a correction of this trade must name that."""
        if fill.trade is not None and fill.order.member in self._roster.copied:
            self._leg_trades.setdefault(fill.order.id, []).append(fill.trade.id)

    def ticket(self, order: Order, venue: str) -> Ticket | None:
        """There is none if nobody is to be told of the order."""
        asker = self._cancelled_by.get(order)
        if asker is None and order.member not in self._roster.copied:
            return None
        account = self._roster.account(order.member, venue)
        if asker is None and not account.copies:
            return None
        return passing_ticket(asker or account.copies[0], account, order)

    def send(self, report: Report) -> None:
        if not report.exec_id:
            report.exec_id = f"{report.order.number}-{self._ledger.next_number()}"
        if report.order in self._cancelled_by:
            self._reporter.send(report)
        else:
            self._reporter.send_copies(report)

    def _add(self, venue: str, order: Order) -> None:
        self._open.setdefault((order.member, venue), {})[order.number] = order

    def _report(self, event: OrderEvent, ticket: Ticket) -> None:
        if isinstance(event, Accepted):
            self.send(reports.accepted(event, ticket))
        elif isinstance(event, Replaced):
            self.send(reports.restated(event, ticket))
        elif isinstance(event, Cancelled) and not event.leaves:
            self.send(reports.ended(event, ticket, event.reason))
        elif isinstance(event, Cancelled) and reports.works_on(event.order):
            ticket.filled, ticket.value, ticket.withheld = event.filled, event.value, _withheld(event)
            self.send(reports.declined(event.order, ticket, event.time, event.leaves, event.reason))
        elif isinstance(event, Fill):
            self._report_fill(event, ticket)

    def _report_fill(self, fill: Fill, ticket: Ticket) -> None:
        order = fill.order
        if order.cancelled and not order.terms.quote:
            ticket.withheld = _withheld(fill)
        report = reports.traded(fill, ticket)
        if "regen" in order.terms.options:  # the side has its next size and price by now
            report.qty, report.limit = fill.filled + fill.leaves, fill.price
        self.send(report)
        leg_trades = self._leg_trades.pop(order.id, [])
        if fill.trade is None:
            for id in leg_trades:
                self._ledger.records.put(LEGGED, id, report.exec_id)
        if ticket.withheld and not fill.leaves:
            ticket.withheld = 0
            self.send(reports.ended(fill, ticket, order.ending or "cancelled"))


def passing_ticket(session: Session, account: Account, order: Order) -> Ticket:
    """As if the order had been sent on `session`, with its ID as the ClOrdID and in its listing's terms."""
    venue = account.venue
    text = instrument_of(venue.listings[order.symbol].spec).text() + text_of(write_options(order))
    instructions = instructions_of(session.version, text)
    legs = listed_legs(venue, order.symbol, False)
    if legs:
        instructions = in_listing_terms(session.version, instructions, (order.symbol, False), legs)
    return Ticket(session, account, instructions, account.prefix + clean(order.id))


def _withheld(event: OrderEvent) -> int:
    """The shares that have been cancelled and not yet reported."""
    return reports.told_qty(event.order) - event.filled - event.leaves


def _is_quoted(order: Order) -> bool:
    return bool(order.terms.quote) or "response" in order.terms.options or "guarantee" in order.terms.options
