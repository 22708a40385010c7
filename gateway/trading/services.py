"""Order status, mass status and mass cancel. A member reaches only its own orders."""

from exchange.order import Order, entry_number
from exchange.refusal import Refusal
from exchange.venue import Venue
from gateway.message import Message
from gateway.session import Session
from gateway.trading import reports
from gateway.trading.accounts import Account, Ticket, ticket_of
from gateway.trading.cutoffs import cancel_all
from gateway.trading.echoes import side_code
from gateway.trading.instructions import instructions_of
from gateway.trading.instruments import NO_SYMBOL, symbol_of, underlying_of
from gateway.trading.legs import listed_legs
from gateway.trading.refusals import Refused, explanation, log_refusal
from gateway.trading.scripted import ScriptedOrders, passing_ticket
from gateway.trading.values import echo, is_buy, stamp
from gateway.versions import FIX42, FIX50


class OrderServices:
    def __init__(self, home: Venue, scripted: ScriptedOrders) -> None:
        self._home = home
        self._scripted = scripted

    def order_status(self, session: Session, account: Account, message: Message) -> None:
        order = account.recall(account.prefix + message.get(11))
        ticket = ticket_of(order)
        asked = echo(message, 790) if session.version > FIX42 else ""
        if order is not None and ticket is not None and ticket.account is account:
            _send_status(session, order, ticket, asked)
            return
        text = f"ClOrdID (11) names no order of {session.member} at {session.venue}"
        refusal = Refusal("unknown-order", text)
        log_refusal(session, "status request rejected", message.get(11), refusal)
        self._send_nothing_found(session, message, echo(message, 11) + asked, refusal)

    def mass_status(self, session: Session, account: Account, message: Message) -> None:
        asked = echo(message, 584)
        refusal = Refusal("unknown-order", "no open order matches")
        try:
            orders = self._chosen(account, message, 585)
        except Refused as refused:
            orders, refusal = [], refused.refusal
            log_refusal(session, "status request rejected", message.get(584), refusal)
        if not orders:
            self._send_nothing_found(session, message, f"{asked}911=0\x01912=Y\x01", refusal)
        for order in orders:
            ticket = ticket_of(order) or passing_ticket(session, account, order)
            last = "Y" if order is orders[-1] else "N"
            _send_status(session, order, ticket, f"{asked}911={len(orders)}\x01912={last}\x01")

    def mass_cancel(self, session: Session, account: Account, message: Message) -> None:
        """The report comes first, and then each order's own."""
        ledger = account.venue.ledger
        number = ledger.next_number()
        try:
            answer = f"531={message.get(530)}\x01533={self._cancel(session, account, message)}\x01"
        except Refused as refused:
            code = 1 if refused.refusal.reason == "unknown-symbol" else 0
            answer = f"531=0\x01532={code}\x01{explanation(refused.refusal)}"
            log_refusal(session, "mass cancel rejected", message.get(11), refused.refusal)
        action = f"1369={number}\x01" if session.version == FIX50 else ""
        asked = echo(message, 11) + echo(message, 530) + echo(message, 55) + echo(message, 54)
        session.send("r", f"37={number}\x01{action}{asked}{answer}60={stamp(ledger.clock.now)}\x01")

    def _cancel(self, session: Session, account: Account, message: Message) -> int:
        if message.get(530) == "1":
            symbol = symbol_of(self._home, message)
            if symbol not in self._home.listings:
                raise Refused("unknown-symbol", f"{symbol} is not listed")
        cancelled = cancel_all(account.venue, self._chosen(account, message, 530), "requested")
        self._scripted.report_to(session, [order for order in cancelled if order.ticket is None])
        return len(cancelled)

    def _chosen(self, account: Account, message: Message, scope_tag: int) -> list[Order]:
        scope, side, underlying = message.get(scope_tag), message.get(54), message.get(311)
        if scope not in ("1", "2", "7") or (scope == "2" and not underlying):
            text = "1 for one symbol, 2 for the options on an underlying (311), or 7 for all orders"
            raise Refused("unsupported", f"use {scope_tag}={text}")
        if side not in ("", "1", "2", "3", "4", "5", "6"):
            raise Refused("unsupported", "Side (54) must be a buy or a sell, or be left out")
        orders = sorted([*account.open.values(), *self._scripted.orders(account)], key=entry_number)
        if scope == "1":
            symbol = symbol_of(self._home, message)
            orders = [order for order in orders if order.symbol == symbol]
        if scope == "2":
            orders = [order for order in orders if self._is_option_on(order.symbol, underlying)]
        if side:
            orders = [order for order in orders if _buys_as_reported(order) == is_buy(side)]
        return orders

    def _is_option_on(self, symbol: str, underlying: str) -> bool:
        """A strategy is, if any of its legs is."""
        symbols = [leg.symbol for leg in listed_legs(self._home, symbol, False)] or [symbol]
        return underlying in [underlying_of(self._home.listings[each].spec) for each in symbols]

    def _send_nothing_found(self, session: Session, message: Message, asked: str, refusal: Refusal) -> None:
        fields = f"{asked}55={message.get(55) or NO_SYMBOL}\x0154={side_code(message.get(54))}\x01"
        session.send(
            "8", reports.no_such_order(session.version, fields, refusal, self._home.ledger.clock.now)
        )


def _buys_as_reported(order: Order) -> bool:
    ticket = ticket_of(order)
    return order.buy != (ticket is not None and ticket.instructions.reversed)


def _send_status(session: Session, order: Order, ticket: Ticket, asked: str) -> None:
    now = ticket.account.venue.ledger.clock.now
    report = reports.Report(order, ticket, reports.STATUS, now, order.leaves, order.filled, order.value)
    report.status = reports.status_of(order, ticket)
    report.exec_id = "0"
    report.extra = asked + (f"58={order.ending}\x01" if order.ending and not order.leaves else "")
    instructions = instructions_of(session.version, ticket.instructions.text)
    session.send("8", report.body(session.version, instructions))
