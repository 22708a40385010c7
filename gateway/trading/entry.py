"""A new order, from its message to the venue's door."""

from exchange.order import Order
from exchange.units import NO_PRICE
from exchange.venue import Venue
from gateway.message import Message
from gateway.session import Session
from gateway.trading.accounts import MAX_ID, Account, Ticket
from gateway.trading.cboe.crosses import Crosses
from gateway.trading.cboe.resolving import resolve
from gateway.trading.identifiers import id_refusal, is_resent, reject_unrecorded
from gateway.trading.instructions import Instructions, read_instructions
from gateway.trading.refusals import Refused
from gateway.trading.screening import Screen, trouble_refusal
from gateway.trading.values import read_qty


class OrderEntry:
    def __init__(self, home: Venue, screen: Screen, crosses: Crosses) -> None:
        self._home = home
        self._screen = screen
        self._crosses = crosses

    def new_order(self, session: Session, account: Account, message: Message) -> None:
        """Each rarer step has a cheap test in front of it, so that a plain order makes no call for it."""
        venue = account.venue
        instructions = read_instructions(session.version, message)
        refusal = instructions.refusal
        listing = venue.listings.get(instructions.symbol)
        if instructions.indirect or listing is None or listing.rules.net_prices:
            if instructions.cross:
                self._crosses.new_single(session, account, message)
                return
            try:
                instructions = self._resolve(session, account, message, instructions)
            except Refused as refused:
                refusal = refused.refusal
        qty, limit = 0, NO_PRICE
        try:
            qty = read_qty(message.get(38), "OrderQty (38)")
            limit = instructions.limit(message.get(44))
        except Refused as refused:
            refusal = refusal or refused.refusal

        cl_ord_id = message.get(11)
        id = account.prefix + cl_ord_id
        order = Order(
            id, session.member, instructions.symbol, instructions.buy, qty, limit, instructions.terms
        )
        order.ticket = Ticket(session, account, instructions, id)
        if account.find(id) is not None or len(cl_ord_id) > MAX_ID:
            _refuse_id(session, account, message, order)
            return
        if account.epoch:
            venue.orders.pop(id, None)  # a finished order whose ClOrdID has been freed

        if session.trouble.reject:
            refusal = trouble_refusal(session)
        full = len(account.open) + len(account.quotes) >= self._screen.max_open_orders
        if refusal is None and (full or account.member.screened or instructions.destination):
            refusal = self._screen.order_refusal(account, order, instructions)
        if refusal is None:
            venue.submit(order)
        else:
            venue.reject(order, refusal)

    def _resolve(
        self, session: Session, account: Account, message: Message, given: Instructions
    ) -> Instructions:
        if given.refusal is not None:
            return given
        if given.multileg:
            if account.venue is not self._home:
                raise Refused("not-eligible", f"only {self._home.name} takes multileg orders: log on there")
            if account.member.settings.kill_switch or id_refusal(account, message.get(11)) is not None:
                return given  # an order that is bound to be rejected lists no strategy
        return resolve(self._home, session.version, message, given, may_list=True)


def _refuse_id(session: Session, account: Account, message: Message, order: Order) -> None:
    refusal = id_refusal(account, message.get(11))
    if refusal is not None and not is_resent(session, account, message, message.get(11)):
        reject_unrecorded(account, order, refusal)
