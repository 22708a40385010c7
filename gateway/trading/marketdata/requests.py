"""MarketDataRequests, and the subscriptions that each connection has."""

from typing import Final

from exchange.venue import Venue
from gateway.message import Message
from gateway.session import Session
from gateway.trading.instruments import named_in
from gateway.trading.marketdata.refreshes import BID, OFFER, TRADE, Subscription
from gateway.trading.marketdata.tape import Tape
from gateway.trading.marketdata.views import Views
from gateway.trading.refusals import Refused, explanation, log_refusal

MAX_DEPTH: Final = 1_000
MAX_REQUEST_ID: Final = 256

# MDReqRejReason (281).
_CODES: Final = {
    "unknown-symbol": "0", "duplicate-id": "1", "over-limit": "2", "depth": "5", "aggregated-book": "7",
    "entry-type": "8",
}  # fmt: skip


class DataRequests:
    def __init__(self, home: Venue, views: Views, tape: Tape, max_subscriptions: int) -> None:
        self._home = home
        self._views = views
        self._tape = tape
        self._max_subscriptions = max_subscriptions
        self._subscriptions: dict[Session, dict[str, Subscription]] = {}  # by MDReqID
        self._counts: dict[Session, int] = {}  # of the symbols in them

    def request(self, session: Session, message: Message) -> None:
        id = message.get(262)
        try:
            if message.get(263) == "2":
                self._unsubscribe(session, id)
            else:
                self._answer(self._read(session, message), lasting=message.get(263) == "1")
        except Refused as refused:
            refusal = refused.refusal
            code = f"281={_CODES[refusal.reason]}\x01" if refusal.reason in _CODES else ""
            session.send_live("Y", f"262={id}\x01{code}{explanation(refusal)}")
            log_refusal(session, "market data request rejected", id, refusal)

    def leave(self, session: Session) -> None:
        for subscription in self._subscriptions.pop(session, {}).values():
            self._views.unsubscribe(subscription)
        self._counts.pop(session, None)

    def _read(self, session: Session, message: Message) -> Subscription:
        names: dict[str, str] = {}
        for entry in message.group(146):
            named = named_in(entry)
            names[named.listing(self._home).symbol] = named.fields(session.version)
        if not names:
            raise Refused("unknown-symbol", "NoRelatedSym (146) must name at least one symbol")
        incremental = message.get(265) != "0"
        return Subscription(session, message.get(262), names, _depth(message), _kinds(message), incremental)

    def _answer(self, subscription: Subscription, lasting: bool) -> None:
        session = subscription.session
        if subscription.id in self._subscriptions.get(session, {}):
            raise Refused("duplicate-id", "MDReqID (262) names a subscription that is still running")
        if lasting:
            self._keep(subscription)
        for symbol in subscription.names:
            view = self._views.send_snapshot(
                subscription, symbol, self._tape.last_sale(session.venue, symbol)
            )
            if lasting:
                self._views.subscribe(subscription, view)

    def _keep(self, subscription: Subscription) -> None:
        session = subscription.session
        count = self._counts.get(session, 0) + len(subscription.names)
        if count > self._max_subscriptions:
            raise Refused("over-limit", f"a connection may subscribe to {self._max_subscriptions} symbols")
        if len(subscription.id) > MAX_REQUEST_ID:
            raise Refused("over-limit", f"MDReqID (262) may have {MAX_REQUEST_ID} characters at most")
        self._counts[session] = count
        self._subscriptions.setdefault(session, {})[subscription.id] = subscription

    def _unsubscribe(self, session: Session, id: str) -> None:
        subscription = self._subscriptions.get(session, {}).pop(id, None)
        if subscription is None:
            raise Refused("unknown-request", "MDReqID (262) must be that of the subscription to end")
        self._counts[session] -= len(subscription.names)
        self._views.unsubscribe(subscription)


def _kinds(message: Message) -> set[str]:
    kinds = {entry.get(269) for entry in message.group(267)}
    if not kinds or not kinds <= {BID, OFFER, TRADE}:
        raise Refused("entry-type", "MDEntryType (269) must be 0 (bid), 1 (offer) or 2 (trade)")
    if message.get(266) == "N":
        raise Refused("aggregated-book", "books are by price, not by order: send 266=Y or leave it out")
    return kinds


def _depth(message: Message) -> int:
    text = message.get(264).lstrip("0") or "0"
    if len(text) > 9 or not text.isdecimal() or int(text) > MAX_DEPTH:
        raise Refused("depth", f"MarketDepth (264) must be from 1 to {MAX_DEPTH}, or 0 for {MAX_DEPTH}")
    return int(text) or MAX_DEPTH
