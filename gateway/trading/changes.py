"""A cancel or a replace, from its message to the venue's door."""

from exchange.order import Order
from exchange.refusal import Refusal
from exchange.venue import Venue
from gateway.message import Message
from gateway.session import Session
from gateway.trading.accounts import Account, Request, Ticket, ticket_of
from gateway.trading.cboe.resolving import resolve_replace
from gateway.trading.identifiers import id_refusal, is_resent
from gateway.trading.instructions import Instructions, instructions_of, read_instructions
from gateway.trading.instruments import symbol_of
from gateway.trading.refusals import Refused, business_reject, raise_if
from gateway.trading.reporter import Reporter
from gateway.trading.reports import REJECTED
from gateway.trading.screening import terms_refusal
from gateway.trading.values import is_buy, read_qty


class OrderChanges:
    def __init__(self, home: Venue, reporter: Reporter) -> None:
        self._home = home
        self._reporter = reporter

    def cancel(self, session: Session, account: Account, message: Message) -> None:
        self._change(session, account, message, replaces=False)

    def replace(self, session: Session, account: Account, message: Message) -> None:
        self._change(session, account, message, replaces=True)

    def _change(self, session: Session, account: Account, message: Message, replaces: bool) -> None:
        request = Request(message.get(11), message.get(41), replaces)
        request.route = message.reverse_route()
        if not request.cl_ord_id:
            refusal = Refusal("missing-id", "a replace needs a ClOrdID (11) of its own")
            business_reject(session, message, refusal, "")
            return
        if is_resent(session, account, message, request.cl_ord_id):
            return
        order = account.find(account.prefix + request.orig_cl_ord_id)
        ticket = ticket_of(order)
        if order is None or ticket is None or ticket.account is not account:
            text = f"OrigClOrdID (41) names no order of {session.member} at {session.venue}"
            self._reporter.refuse(session, request, "NONE", REJECTED, Refusal("unknown-order", text))
            return
        if ticket.session is not session:  # its reports follow the member to this version of FIX
            ticket.session = session
            ticket.instructions = instructions_of(session.version, ticket.instructions.text)
            account.venue.ledger.touch(order)
        self._reporter.expect(order, request)
        try:
            raise_if(id_refusal(account, request.cl_ord_id))
            if order.leaves and not order.ending:  # or else the venue says why it is too late
                self._check_names_order(order, ticket, message)
            if replaces:
                self._replace(order, ticket, request, message)
            else:
                account.venue.cancel(order)
        except Refused as refused:
            account.venue.refuse_change(order, refused.refusal)

    def _replace(self, order: Order, ticket: Ticket, request: Request, message: Message) -> None:
        account, version = ticket.account, ticket.session.version
        if not order.leaves:
            raise_if(account.venue.veto(order, True, True))
        instructions = read_instructions(version, message)
        raise_if(instructions.refusal)
        if instructions.indirect or instructions.symbol != order.symbol or ticket.instructions.special:
            instructions = resolve_replace(self._home, version, message, instructions, ticket.instructions)
        request.instructions = instructions
        qty = read_qty(message.get(38), "OrderQty (38)")
        limit = instructions.limit(message.get(44))
        raise_if(terms_refusal(account, instructions, qty, limit))
        account.venue.replace(order, qty, limit, instructions.terms)

    def _check_names_order(self, order: Order, ticket: Ticket, message: Message) -> None:
        if message.get(41) != ticket.cl_ord_id:
            text = f"the order has been replaced: OrigClOrdID (41) is now {ticket.cl_ord_id}"
            raise Refused("stale-id", text)
        buys = order.buy != ticket.instructions.reversed
        if is_buy(message.get(54)) != buys or not self._names_instrument(message, ticket.instructions):
            side = "buy" if buys else "sell"
            raise Refused("mismatch", f"Side (54) and Symbol (55) must be the order's: {side} {order.symbol}")

    def _names_instrument(self, message: Message, entered: Instructions) -> bool:
        """A series' underlying is enough, and the Symbol of an order with legs is only a label."""
        symbol = message.get(55)
        if not symbol or entered.legs:
            return True
        if symbol == entered.instrument.symbol and not (message.get(65) or message.get(202)):
            return True
        return symbol_of(self._home, message) == entered.symbol
