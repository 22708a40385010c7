"""Gives stored orders their tickets back after a restart."""

from typing import Any

from exchange.order import Order
from gateway.trading.accounts import Request, Ticket
from gateway.trading.instructions import instructions_of
from gateway.trading.roster import Roster


class Restorer:
    def __init__(self, roster: Roster) -> None:
        self._roster = roster
        self._last_loaded: Ticket | None = None

    def load_ticket(self, order: Order, values: list[Any]) -> None:
        """Give a stored order its ticket back, from what `Ticket.dump` gave."""
        version: int = values[0]
        venue: str = values[1]
        cl_ord_id: str = values[3]
        like = self._last_loaded  # most orders are of the same session as the one before
        if (
            like
            and like.session.version == version
            and like.session.venue == venue
            and like.session.member == order.member
        ):
            session, account = like.session, like.account
        else:
            account = self._roster.account(order.member, venue)
            session = self._roster.session(version, account)
        if order.ticket is not None and not order.leaves:  # an earlier image had it open
            account.quotes.pop(order.number, None)
            if account.open.get(order.id) is order:
                del account.open[order.id]
        key = account.prefix + cl_ord_id
        if key == order.id:
            key = order.id  # one string serves both
        ticket = Ticket(session, account, instructions_of(version, values[2]), key)
        order.ticket = self._last_loaded = ticket
        ticket.filled = order.filled
        ticket.value = order.value
        ticket.epoch = values[4]
        ticket.reports = values[5]
        if len(values) > 6:
            ticket.withheld = values[6]
            ticket.pending = Request(values[7], cl_ord_id, values[8]) if values[7] else None
        if order.leaves and ticket.instructions.quoted:
            account.quotes[order.number] = order
        elif order.leaves:
            account.open[order.id] = order
