"""Block crosses and crosses in open outcry: NewOrderCross, or an order whose Side is `cross`."""

from typing import Final, NamedTuple

from exchange.cboe import commands
from exchange.cboe.crossing import Cross
from exchange.order import Order
from exchange.refusal import Refusal
from exchange.stoc.spec import StocSpec
from exchange.terms import Terms
from exchange.units import NO_PRICE
from exchange.venue import Venue
from gateway.message import Message
from gateway.session import Session
from gateway.trading import reports, tags
from gateway.trading.accounts import MAX_ID, Account, Ticket
from gateway.trading.cboe.resolving import resolve
from gateway.trading.echoes import CROSS_ID
from gateway.trading.identifiers import id_refusal, is_resent, reject_unrecorded
from gateway.trading.instructions import instructions_of, text_of
from gateway.trading.refusals import Refused
from gateway.trading.reporter import Reporter
from gateway.trading.screening import Screen, trouble_refusal
from gateway.trading.values import TagValues, is_buy, read_qty, tag_values

# What the message as a whole says of the original order alone.
_ORIGINAL_ONLY: Final = (18, 47, 59, 110, 111, 204, 528, tags.G_EXEMPTION, tags.PREFERRED_MAKER)
# A block cross trades whole and at once, so these ask for nothing more.
_IMPLIED: Final = ("ioc", "fok", "aon")


class _Side(NamedTuple):
    fields: TagValues
    cl_ord_id: str
    qty: str


class Crosses:
    def __init__(self, home: Venue, reporter: Reporter, screen: Screen) -> None:
        self._home = home
        self._reporter = reporter
        self._screen = screen

    def new_cross(self, session: Session, account: Account, message: Message) -> None:
        entries = message.group(552)
        buys = [is_buy(entry.get(54)) for entry in entries]
        if sorted(buys) != [False, True]:
            raise Refused("not-eligible", "a cross has two sides (552=2): one buys, and the other sells")
        if message.get(550) != "0":  # CrossPrioritization: 1 is the buyer, and 2 the seller
            first = buys.index(message.get(550) == "1")
        else:
            first = int(entries[1].get(528) == "A" and entries[0].get(528) != "A")
        one, other = entries[first], entries[1 - first]
        common = tag_values(message) | {CROSS_ID: message.get(CROSS_ID)[:MAX_ID]}
        original = _Side(common | tag_values(one), one.get(11), one.get(38))
        contra = _Side(_for_contra(common) | tag_values(other), other.get(11), other.get(38))
        self._enter(session, account, message, original, contra)

    def new_single(self, session: Session, account: Account, message: Message) -> None:
        """The contra side is the member's own, for the same quantity, as ClOrdID.contra."""
        fields, id, qty = tag_values(message), message.get(11), message.get(38)
        side, other = ("2", "1") if message.get(tags.ORIGINAL_SIDE) == "2" else ("1", "2")
        original = _Side(fields | {54: side}, id, qty)
        contra = _Side(_for_contra(fields) | {54: other}, f"{id}.contra", qty)
        self._enter(session, account, message, original, contra)

    def _enter(
        self, session: Session, account: Account, message: Message, first: _Side, second: _Side
    ) -> None:
        if is_resent(session, account, message, first.cl_ord_id):
            return
        order, order_refusal = self._draft(session, account, message, first)
        contra, contra_refusal = self._draft(session, account, message, second)
        taken = id_refusal(account, first.cl_ord_id) or id_refusal(account, second.cl_ord_id)
        if taken is None and order.id == contra.id:
            taken = Refusal("duplicate-id", "each side of a cross needs a ClOrdID of its own")
        if taken is not None:
            reject_unrecorded(account, order, taken)
            reject_unrecorded(account, contra, taken)
            return
        venue = account.venue
        contra.id = order.id + ".contra"
        for id in (order.id, contra.id):
            if account.find(id) is None:
                venue.orders.pop(id, None)  # a finished order whose ClOrdID has been freed
        listing = venue.listings.get(order.symbol)
        block = listing is not None and isinstance(listing.spec, StocSpec)
        refusal = trouble_refusal(session) or order_refusal or contra_refusal
        if refusal is None and contra.qty != order.qty and (block or message.get(549) == "1"):
            refusal = Refusal("quantity", "the sides of a block cross, or with 549=1, need the same quantity")
        if refusal is None:
            refusal = commands.cross(venue, _cross_of(order, contra, block))
        else:
            venue.reject(order, refusal)
        if refusal is None:
            account.remember(second.cl_ord_id, contra)
        else:
            self._reject_contra(contra, refusal)

    def _draft(
        self, session: Session, account: Account, message: Message, side: _Side
    ) -> tuple[Order, Refusal | None]:
        instructions = instructions_of(session.version, text_of(side.fields))
        refusal, qty, limit = instructions.refusal, 0, NO_PRICE
        try:
            if refusal is None:
                instructions = resolve(self._home, session.version, message, instructions, may_list=False)
            qty, limit = read_qty(side.qty, "OrderQty (38)"), instructions.limit(message.get(44))
        except Refused as refused:
            refusal = refusal or refused.refusal
        id, symbol = account.prefix + side.cl_ord_id, instructions.symbol
        order = Order(id, session.member, symbol, instructions.buy, qty, limit, instructions.terms)
        order.ticket = Ticket(session, account, instructions, id)
        return order, refusal or self._screen.order_refusal(account, order, instructions)

    def _reject_contra(self, contra: Order, refusal: Refusal) -> None:
        """The exchange refuses a cross with one event, and each side needs its report."""
        ledger, ticket = self._home.ledger, contra.ticket
        assert isinstance(ticket, Ticket)
        contra.number = contra.number or ledger.next_number()
        report = reports.Report(contra, ticket, reports.REJECTED, ledger.clock.now, 0, 0, 0)
        report.refusal = refusal
        self._reporter.send(report)


def _cross_of(order: Order, contra: Order, block: bool) -> Cross:
    """A cross of these very orders, which have their tickets, with the options that any cross has."""
    size = {} if contra.qty == order.qty else {"contra": contra.qty}
    cross = Cross(order.id, order.member, order.symbol, order.buy, order.qty, order.limit, size)
    options = {word: value for word, value in order.terms.options.items() if not (block and word in _IMPLIED)}
    order.terms = Terms(cross.order.terms.options | options)
    contra.terms = Terms(cross.contra.terms.options | contra.terms.options)
    cross.order, cross.contra = order, contra
    return cross


def _for_contra(fields: TagValues) -> TagValues:
    return {tag: value for tag, value in fields.items() if tag not in _ORIGINAL_ONLY}
