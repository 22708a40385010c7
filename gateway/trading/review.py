"""Erroneous trades: a member's request for review, and the operator's bust or correction."""

from typing import Final

from exchange.events import Corrected, Notice, OrderEvent, Trade
from exchange.ledger import Ledger
from exchange.order import Order
from exchange.refusal import Refusal
from exchange.venue import Venue
from gateway.message import Message
from gateway.session import Session
from gateway.trading import reports
from gateway.trading.accounts import Account, ticket_of
from gateway.trading.cboe.stand_ins import StandIns
from gateway.trading.refusals import business_reject
from gateway.trading.reporter import Reporter
from gateway.trading.scripted import ScriptedOrders
from gateway.trading.values import price_text

# The ExecID of the latest correction of a fill, by the fill's own: the next correction names that one.
_LATEST: Final = "fix-corrections"


class Reviews:
    def __init__(
        self,
        ledger: Ledger,
        venues: dict[str, Venue],
        reporter: Reporter,
        stand_ins: StandIns,
        scripted: ScriptedOrders,
    ) -> None:
        self._records = ledger.records
        self._venues = venues
        self._reporter = reporter
        self._stand_ins = stand_ins
        self._scripted = scripted

    def request(self, session: Session, account: Account, message: Message) -> None:
        """A DontKnowTrade asks for review of the fill that its ExecID names."""
        exec_id = message.get(17)
        number, _, rest = exec_id.partition("-")
        review = account.venue.review
        trade = review.find(rest.partition("-")[0])
        parties = [] if trade is None else self._parties(trade)
        mine = [str(order.number) for order in parties if order.member == session.member]
        refusal: Refusal | None
        if trade is not None and number in mine:
            refusal = review.request(trade.id, session.member)
        else:
            text = f"ExecID (17) must be of your own fill today, made at {session.venue}"
            refusal = Refusal("unknown-trade", text)
        if refusal is not None:
            business_reject(session, message, refusal, exec_id)

    def on_review(self, notice: Notice) -> None:
        id, member, status, _, text = notice.values[:5]
        trade = self._venues[notice.venue].review.find(id)
        if trade is None or status == "refused":
            return
        for order in self._parties(trade):
            ticket = ticket_of(order)
            if ticket is not None and order.member == member:
                headline = f"Review {status}: {order.number}-{id}"
                ticket.session.send("B", reports.news(ticket.session.version, headline, trade.symbol, text))

    def on_corrected(self, event: Corrected) -> None:
        for side in event.sides:
            if side.order.quiet:
                value = event.qty * event.price - event.old_qty * event.old_price
                stand_in = self._stand_ins.stand_in(event.trade, side.order, event.qty - event.old_qty, value)
                if stand_in is None:
                    continue
                side = OrderEvent(event.time, event.venue, stand_in)
            self._correct(
                side, f"{side.order.number}-{event.trade.id}", event.old_qty, event.qty, event.price
            )

    def on_fill_adjusted(self, notice: Notice) -> None:
        """The correction of a trade in a leg has changed the fill of the order that legged in."""
        id, trade_id, old_qty, qty, price = notice.values[:5]
        side = OrderEvent(notice.time, notice.venue, self._venues[notice.venue].orders[id])
        self._correct(side, self._stand_ins.legged_in(trade_id), old_qty, qty, price)

    def _correct(self, side: OrderEvent, fill: str, old_qty: int, qty: int, price: int) -> None:
        """`fill` is the ExecID of the fill. With no `qty`, it is busted."""
        order = side.order
        ticket = ticket_of(order) or self._scripted.ticket(order, side.venue)
        if ticket is None or not fill:
            return
        price = -price if ticket.instructions.reversed else price
        kind = reports.CORRECTED if qty else reports.BUSTED
        report = reports.report_of(side, ticket, kind)
        report.status = reports.status_of(order, ticket)
        report.last = f"32={qty or old_qty}\x0131={price_text(price)}\x0130={side.venue}\x01"
        ticket.filled, ticket.value = side.filled, side.value
        earlier = self._records.section(_LATEST).get(fill, fill)
        count = int(earlier.removeprefix(fill).lstrip("-") or 0) + 1
        report.exec_id = f"{fill}-{count}"
        report.extra = f"19={earlier}\x01"
        self._records.put(_LATEST, fill, report.exec_id)
        if order.ticket is None:
            self._scripted.send(report)
        else:
            self._reporter.send(report)

    def _parties(self, trade: Trade) -> list[Order]:
        """The orders by which members know of the trade."""
        both = (trade.buyer, trade.seller)
        known = [self._stand_ins.stand_in(trade, order, 0, 0) if order.quiet else order for order in both]
        return [order for order in known if order is not None]

    def new_day(self) -> None:
        self._records.clear(_LATEST)
