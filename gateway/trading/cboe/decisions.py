"""Orders that wait for one maker's decision: directed to it, or referred to it as the DPM."""

import re
from typing import Final

from exchange.cboe.makers import Makers
from exchange.events import Notice
from exchange.hybrid import commands as hybrid
from exchange.hybrid.directed import TIME_TO_DECIDE
from exchange.order import Order
from exchange.stoc import commands as stoc
from exchange.units import NO_ASK, NO_BID, format_price, within
from exchange.venue import Venue
from gateway.message import Message
from gateway.session import Session
from gateway.trading.accounts import Account
from gateway.trading.cboe import acks
from gateway.trading.cboe.answers import admit_answer, read_answer
from gateway.trading.cboe.presence import Presence
from gateway.trading.cboe.quote_fields import NO_SIDE
from gateway.trading.cboe.quote_requests import QuoteRequest
from gateway.trading.refusals import Refused, raise_if

_DIRECTED: Final = "DIRECTED"
_KINDS: Final = {"directed": _DIRECTED, "dpm": "REFERRED"}  # by the name of the order's holder
_REQUEST_ID: Final = re.compile(r"(DIRECTED|REFERRED)-[0-9]{1,18}")
_PRUNE_EVERY: Final = 256


def is_decision(message: Message) -> bool:
    return _REQUEST_ID.fullmatch(message.get(131)) is not None


class Decisions:
    def __init__(self, home: Venue, presence: Presence) -> None:
        self._home = home
        self._presence = presence
        self._waiting: dict[int, Order] = {}  # by number, with some that have been decided since

    def restore(self, still_open: list[Order]) -> None:
        self._waiting.update({order.number: order for order in still_open if _kind(order)})

    def on_waiting(self, notice: Notice) -> None:
        id, _, maker = notice.values[:3]
        order = self._home.orders[id]
        if (len(self._waiting) + 1) % _PRUNE_EVERY == 0:
            self._waiting = {number: each for number, each in self._waiting.items() if _kind(each)}
        if _kind(order):
            self._waiting[order.number] = order
            ends = notice.time + TIME_TO_DECIDE if _kind(order) == _DIRECTED else 0
            for session in self._presence.sessions(maker):
                self._ask(session, order, ends)

    def remind(self, session: Session, symbol: str = "") -> None:
        """Tell a member of the orders that still wait for it, in one symbol or in all."""
        for order in self._waiting.values():
            if _kind(order) and self._decider(order) == session.member and symbol in ("", order.symbol):
                self._ask(session, order, 0)

    def decide(self, session: Session, account: Account, message: Message) -> None:
        """A Quote. With a price the maker takes the order, and with none it passes."""
        sides = read_answer(message)
        order = self._named_in(message, session.member)
        if not sides:
            self._pass(order, session.member)
            return
        price, size = sides.get(not order.buy, NO_SIDE)
        if len(sides) > 1 or size < order.held:
            wanted = f"{'an offer' if order.buy else 'a bid'} alone, for at least {order.held}"
            raise Refused("not-eligible", f"to take the order, send {wanted}; to pass, send no price")
        guarantee = hybrid.guarantee_for(order, price)
        admit_answer(session, account, message, guarantee)
        if _kind(order) == _DIRECTED:
            self._improve(order, guarantee, session.member)
        else:
            self._step_up(order, price, session.member)

    def decline(self, session: Session, account: Account, message: Message) -> None:
        """A QuoteRequestReject. Only an order that waits for this maker needs one."""
        if is_decision(message):
            self._pass(self._named_in(message, session.member), session.member)
            acks.accept(session, message, acks.ACCEPTED)

    def _ask(self, session: Session, order: Order, ends: int) -> None:
        id, listing = f"{_kind(order)}-{order.number}", self._home.listings[order.symbol]
        QuoteRequest(id, listing, order.held, ends, order.buy, order.price).send(session)

    def _named_in(self, message: Message, member: str) -> Order:
        kind, _, number = message.get(131).partition("-")
        order = self._waiting.get(int(number))
        if order is None or _kind(order) != kind or self._decider(order) != member:
            raise Refused("too-late", f"no order waits for {member} as {message.get(131)}")
        return order

    def _decider(self, order: Order) -> str:
        makers = self._home.listings[order.symbol].find("makers")
        maker: str = order.terms.options.get("directed", "")
        return maker or (makers.dpm if isinstance(makers, Makers) else "")

    def _pass(self, order: Order, member: str) -> None:
        if _kind(order) == _DIRECTED:
            raise_if(hybrid.release(self._home, order, member))
        else:
            raise_if(stoc.decide(self._home, order, "route", member))

    def _improve(self, order: Order, guarantee: Order, member: str) -> None:
        earlier = self._home.orders.get(guarantee.id)
        if earlier is not None and not earlier.leaves and earlier.number < order.number:
            del self._home.orders[guarantee.id]  # of an order whose ClOrdID has been used again
        raise_if(hybrid.improve(self._home, order, guarantee, member))

    def _step_up(self, order: Order, price: int, member: str) -> None:
        """The DPM trades at the away price, which may have moved, so its own price is a limit."""
        listing = self._home.listings[order.symbol]
        listing.outside.look()
        away = listing.rules.protection.bound(listing, order.buy)
        if away not in (NO_BID, NO_ASK) and not within(order.buy, price, away):
            raise Refused("price", f"a step-up is at the away price, which is now {format_price(away)}")
        raise_if(stoc.decide(self._home, order, "step-up", member))


def _kind(order: Order) -> str:
    """Nothing, unless it waits for a decision."""
    return "" if order.holder is None else _KINDS.get(order.holder.name, "")
