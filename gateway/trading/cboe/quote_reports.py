"""ExecutionReports for the sides of quotes, and for responses.

A quote has its own acknowledgement, so a side is reported only when it trades, regenerates, or is cancelled
without the maker's asking.
"""

from typing import Final

from exchange.cboe.quotes import side_id
from exchange.events import Accepted, Cancelled, Fill, Notice, OrderEvent
from exchange.order import Order
from exchange.venue import Venue
from gateway.session import Session
from gateway.trading import reports
from gateway.trading.accounts import Ticket, ticket_of
from gateway.trading.cboe import acks
from gateway.trading.cboe.presence import Presence
from gateway.trading.cboe.quote_fields import quoted_text
from gateway.trading.instruments import instrument_of
from gateway.trading.reporter import Reporter
from gateway.trading.reports import Report, report_of
from gateway.trading.values import price_text

# In a side's memo. It may have regenerated again by the time that a fill is reported.
_PRICE: Final = "fix-price"


class QuoteReports:
    def __init__(self, home: Venue, reporter: Reporter, presence: Presence) -> None:
        self._home = home
        self._reporter = reporter
        self._presence = presence
        self._asked: set[Order] = set()

    def asked_for(self, sides: list[Order]) -> None:
        """The maker has cancelled these, and gets an acknowledgement in place of their reports."""
        self._asked.update(side for side in sides if side.ticket is not None)

    def on_event(self, event: OrderEvent) -> None:
        side = event.order
        ticket = ticket_of(side) or (self._adopt(side) if isinstance(event, (Accepted, Fill)) else None)
        if ticket is None:
            return
        quotes = ticket.account.quotes
        if isinstance(event, Accepted):
            quotes[side.number] = side
            if "regen" in side.terms.options:
                side.remember(_PRICE, event.limit)
            if not side.terms.quote:
                self._reporter.send(report_of(event, ticket, reports.NEW))
        elif isinstance(event, Fill):
            report = reports.traded(event, ticket)
            if "regen" in side.terms.options:
                report.qty, report.limit = event.filled + event.leaves, side.recall(_PRICE, side.limit)
            self._reporter.send(report)
        elif isinstance(event, Cancelled):
            self._on_cancelled(event, ticket)
        if not event.leaves:
            quotes.pop(side.number, None)
            self._asked.discard(side)

    def on_quote(self, notice: Notice) -> None:
        """Tell a maker of a quote that was made for it."""
        id, member, symbol, bid, bid_qty, ask, ask_qty = notice.values[:7]
        session = self._told(member)
        shown = [side for side in ((True, bid, bid_qty), (False, ask, ask_qty)) if side[1] is not None]
        if session is not None and shown and not ticket_of(self._home.orders.get(side_id(id, shown[0][0]))):
            named = instrument_of(self._home.listings[symbol].spec)
            acks.send_status(session, f"117={id}\x01", named, shown, acks.ACCEPTED)

    def on_regenerated(self, notice: Notice) -> None:
        id, size, price = notice.values[:3]
        side = self._home.orders.get(id)
        ticket = ticket_of(side)
        if side is None or ticket is None:
            return
        ticket.account.quotes[side.number] = side
        side.remember(_PRICE, price)
        report = Report(side, ticket, reports.RESTATED, notice.time, size, ticket.filled, ticket.value)
        report.status = reports.PARTLY_FILLED
        report.qty, report.limit = ticket.filled + size, price
        report.extra = "378=3\x0158=regenerated\x01"
        self._reporter.send(report)

    def on_lock(self, notice: Notice) -> None:
        """The makers whose quotes lock have the counting period in which to move them."""
        symbol, price = notice.values[:2]
        book = self._home.listings[symbol].book
        levels = [side.by_price[price] for side in (book.bids, book.asks) if price in side.by_price]
        makers = {order.member for level in levels for order in level.orders() if order.terms.quote}
        text = f"your quote is locked with another maker's at {price_text(price)}, and may trade with it"
        for maker in sorted(makers):
            for session in self._presence.sessions(maker):
                session.send_live("B", reports.news(session.version, "Quote lock", symbol, text))

    def _on_cancelled(self, event: Cancelled, ticket: Ticket) -> None:
        if event.reason != "replaced" and event.order not in self._asked:
            self._reporter.send(reports.ended(event, ticket, event.reason))

    def _told(self, member: str) -> Session | None:
        """Where a maker hears of quotes that it has not sent: while it is away, only opening quotes."""
        spec = self._home.members.get(member)
        if self._presence.sessions(member) or (spec is not None and spec.opening_quote):
            return self._presence.latest(member)
        return None

    def _adopt(self, side: Order) -> Ticket | None:
        """A maker answers for its opening quote, or one from a script, as if it had sent it."""
        session = self._told(side.member) if side.terms.quote else None
        if session is None:
            return None
        named = instrument_of(self._home.listings[side.symbol].spec)
        ticket = side.ticket = self._presence.ticket(session, quoted_text(side, named), side.terms.quote)
        ticket.account.quotes[side.number] = side
        self._home.ledger.touch(side)
        return ticket
