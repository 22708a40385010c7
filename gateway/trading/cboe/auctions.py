"""Subscriptions to auctions, and the notice of each auction."""

import re
from typing import Final

from exchange.events import Notice
from exchange.hybrid.auction import RUNNING
from exchange.hybrid.commands import find_auction
from exchange.listing import Listing
from exchange.units import NO_PRICE
from exchange.venue import Venue
from gateway.message import Message
from gateway.session import Session
from gateway.trading.accounts import Account
from gateway.trading.cboe.quote_fields import read_id
from gateway.trading.cboe.quote_requests import QuoteRequest
from gateway.trading.instruments import NO_SYMBOL, named_in, underlying_of
from gateway.trading.legs import listed_legs
from gateway.trading.refusals import Refused

MAX_SUBSCRIPTIONS: Final = 100

# The auction's ID in events, such as A3, serves as well as the QuoteReqID of its notice.
_REQUEST_ID: Final = re.compile(r"(?:SAL-|COA-|PIM-)?(A[0-9]{1,18})")
_ALL: Final = frozenset({"*", NO_SYMBOL})
_STANDING: Final = ""  # the ID of the subscription that a Logon or the member's key makes


def auction_in(message: Message) -> str:
    """The ID of the auction that the message answers, or nothing."""
    match = _REQUEST_ID.fullmatch(message.get(131))
    return "" if match is None else match[1]


class AuctionNotices:
    def __init__(self, home: Venue) -> None:
        self._home = home
        self._subscribers: dict[Session, dict[str, set[str]]] = {}  # the names in each, by its RFQReqID
        self._asked_at_logon: set[Session] = set()

    def join(self, session: Session, asked_at_logon: bool) -> None:
        if asked_at_logon:
            self._asked_at_logon.add(session)

    def leave(self, session: Session) -> None:
        self._subscribers.pop(session, None)
        self._asked_at_logon.discard(session)

    def set_member_key(self, session: Session, auctions: bool) -> None:
        mine = self._subscribers.get(session, {})
        if not (auctions or session in self._asked_at_logon):
            mine.pop(_STANDING, None)
        elif _STANDING not in mine:
            self._subscribe(session, _STANDING, set(_ALL))

    def subscribe(self, session: Session, account: Account, message: Message) -> None:
        """An RFQRequest."""
        id, mine = read_id(message, 644), self._subscribers.get(session, {})
        if message.get(263) == "2":
            if mine.pop(id, None) is None:
                raise Refused("unknown-request", "RFQReqID (644) must be that of the subscription to end")
        elif message.get(263) == "0":
            self._announce_running(session, id, self._read_names(message))
        elif id not in mine and len(mine) >= MAX_SUBSCRIPTIONS:
            raise Refused(
                "over-limit", f"a connection may have {MAX_SUBSCRIPTIONS} subscriptions to auctions"
            )
        else:
            self._subscribe(session, id, self._read_names(message))

    def on_auction(self, notice: Notice) -> None:
        for session, subscriptions in self._subscribers.items():
            self._announce(session, subscriptions, notice.values[0])

    def _read_names(self, message: Message) -> set[str]:
        """Of series, strategies and underlyings, or `*` for all."""
        known = _ALL | {name for listing in self._home.listings.values() for name in _names(listing)}
        names: set[str] = set()
        for entry in message.group(146):
            named = named_in(entry)
            whole_class = named.symbol in known and not (named.expiry or named.type or named.strike)
            name = named.symbol if whole_class else named.find(self._home)[0]
            if name not in known:
                raise Refused("unknown-symbol", f"{name} is not listed: name a series, an underlying or *")
            names.add(name)
        return names or set(_ALL)

    def _subscribe(self, session: Session, id: str, names: set[str]) -> None:
        self._subscribers.setdefault(session, {})[id] = names
        self._announce_running(session, id, names)

    def _announce_running(self, session: Session, id: str, names: set[str]) -> None:
        for auction in self._home.ledger.records.section(RUNNING):
            self._announce(session, {id: names}, auction)

    def _announce(self, session: Session, subscriptions: dict[str, set[str]], id: str) -> None:
        """Once, under the first subscription that covers it."""
        auction = find_auction(self._home, id)
        if auction is None or auction.order.holder is None:
            return
        order, kind = auction.order, auction.order.holder.name
        listing = self._home.listings[order.symbol]
        buy, price = (None, NO_PRICE) if kind == "coa" else (order.buy, auction.price)
        request = QuoteRequest(f"{kind.upper()}-{id}", listing, order.leaves, auction.ends, buy, price)
        names = _ALL | _names(listing)
        for subscription, wanted in subscriptions.items():
            if not names.isdisjoint(wanted):
                request.send(session, subscription)
                return


def _names(listing: Listing) -> set[str]:
    """Those by which its auctions may be asked for."""
    names = {listing.symbol, underlying_of(listing.spec)} - {""}
    for leg in listed_legs(listing.venue, listing.symbol, False):
        names |= _names(listing.venue.listings[leg.symbol])
    return names
