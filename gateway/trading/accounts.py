"""Members, their orders at each venue, and the ClOrdIDs by which they know them."""

from typing import Any, Final

from mypy_extensions import i32

from exchange.order import Order
from exchange.venue import Venue
from gateway.session import Session
from gateway.trading.instructions import Instructions
from gateway.trading.settings import MemberSettings

MAX_ID: Final = 64

_EPOCHS: Final = "fix-epochs"
_LATER_IDS: Final = "fix-ids "


class Member:
    def __init__(self, name: str) -> None:
        self.name = name
        self.settings = MemberSettings()
        self.screened = False  # whether its orders face any risk check
        self.read_only = False

    def configure(self, settings: MemberSettings) -> None:
        self.settings = settings
        limited = settings.max_order_qty or settings.max_order_value or settings.price_collar
        self.screened = bool(limited or settings.kill_switch)
        self.read_only = bool(settings.drop_copy)


class Account:
    """One member at one venue, whichever version of FIX it speaks.

    An order's first ClOrdID is in its ID, so the venue's own table finds it. Those of cancels and replaces
    are in the ledger's records. A new `epoch` frees the ClOrdIDs of all orders that finished before it.
    """

    def __init__(self, member: Member, venue: Venue) -> None:
        self.member = member
        self.venue = venue
        self.prefix = member.name + "/"
        self.open: dict[str, Order] = {}
        self.quotes: dict[int, Order] = {}  # its responses and the sides of its quotes that are open
        self.sessions: dict[int, Session] = {}  # by version
        self.copies: list[Session] = []
        self.epoch = 0
        self._later_ids: dict[str, Any] = {}
        self.load()

    def load(self) -> None:
        records = self.venue.ledger.records
        self.epoch = records.section(_EPOCHS).get(self.prefix + self.venue.name, 0)
        self._later_ids = records.section(_LATER_IDS + self.venue.name)

    def find(self, key: str) -> Order | None:
        """The order that has used the ClOrdID in `key`, unless that has been freed."""
        order = self.venue.orders.get(key)
        if order is not None and not self._is_freed(order):
            return order
        order = self._by_later_id(key)
        return None if order is None or self._is_freed(order) else order

    def recall(self, key: str) -> Order | None:
        """The latest order to have used the ClOrdID, even if that is free again."""
        in_use = self.find(key)
        if in_use is not None:
            return in_use
        first, later = self.venue.orders.get(key), self._by_later_id(key)
        return later if first is None or (later is not None and later.number > first.number) else first

    def everything(self) -> list[Order]:
        return [*self.open.values(), *self.quotes.values()]

    def entered_on(self, session: Session) -> list[Order]:
        """The open orders and quotes whose reports go to `session`."""
        found: list[Order] = []
        for order in self.everything():
            ticket = order.ticket
            if isinstance(ticket, Ticket) and ticket.session is session:
                found.append(order)
        return found

    def remember(self, cl_ord_id: str, order: Order) -> None:
        section = _LATER_IDS + self.venue.name
        self.venue.ledger.records.put(section, self.prefix + cl_ord_id, (order.id, order.number))

    def free_finished_ids(self) -> None:
        self.epoch += 1
        self.venue.ledger.records.put(_EPOCHS, self.prefix + self.venue.name, self.epoch)

    def _by_later_id(self, key: str) -> Order | None:
        later = self._later_ids.get(key)
        if later is None:
            return None
        order = self.venue.orders.get(later[0])
        return order if order is not None and order.number == later[1] else None

    def _is_freed(self, order: Order) -> bool:
        ticket = order.ticket
        return not order.leaves and isinstance(ticket, Ticket) and ticket.epoch < self.epoch


def forget_finished_ids(venue: Venue) -> None:
    """Give back the memory of the later ClOrdIDs of orders that are no longer open."""
    records = venue.ledger.records
    section = _LATER_IDS + venue.name
    for key, (id, number) in list(records.section(section).items()):
        order = venue.orders.get(id)
        if order is None or order.number != number or not order.leaves:
            records.put(section, key, None)


class Ticket:
    """What the member has been told of an order, beyond what the order itself holds."""

    def __init__(self, session: Session, account: Account, instructions: Instructions, key: str) -> None:
        """`key` is the ClOrdID behind the account's prefix: at first the order's own ID, to save memory."""
        self.session = session
        self.account = account
        self.instructions = instructions
        self.key = key
        self.epoch: i32 = account.epoch  # the one in which the order finished
        self.reports: i32 = 0  # counts those that need an ExecID of their own
        self.filled = 0
        self.value = 0
        self.withheld = 0  # cancelled shares, which count as open until those away are done too
        self.pending: Request | None = None

    @property
    def cl_ord_id(self) -> str:
        return self.key[len(self.account.prefix) :]

    def dump(self) -> tuple[Any, ...]:
        session = self.session
        values = (
            session.version,
            session.venue,
            self.instructions.text,
            self.cl_ord_id,
            self.epoch,
            self.reports,
        )
        pending = self.pending
        if pending is None and not self.withheld:
            return values
        cl_ord_id = "" if pending is None else pending.cl_ord_id
        replaces = pending is not None and pending.replaces
        return (*values, self.withheld, cl_ord_id, replaces)


class Request:
    """A cancel or a replace that has not had its final answer."""

    def __init__(self, cl_ord_id: str, orig_cl_ord_id: str, replaces: bool) -> None:
        self.cl_ord_id = cl_ord_id
        self.orig_cl_ord_id = orig_cl_ord_id
        self.replaces = replaces
        self.instructions: Instructions | None = None
        self.route = ""


def ticket_of(order: Order | None) -> Ticket | None:
    ticket = None if order is None else order.ticket
    return ticket if isinstance(ticket, Ticket) else None
