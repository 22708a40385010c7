"""Our requests for a remote venue's market data: one for each symbol, made again until it is granted."""

from itertools import islice

from exchange.listing import Listing
from gateway.codec import clean
from gateway.message import Message
from gateway.session import Session
from intermarket.fixlink import requests
from intermarket.fixlink.book import Book, Quote
from intermarket.fixlink.deadlines import Deadlines
from intermarket.fixlink.entries import Entry
from intermarket.fixlink.numbers import read_qty
from router.feed import Feed

# In seconds of the wall clock.
_SNAPSHOT_WAIT = 2.0
_FIRST_RETRY = 1.0
_LAST_RETRY = 30.0

_NO_DEPTH, _NO_INCREMENTS, _NO_SUCH_ENTRY_TYPE = "5", "6", "8"  # MDReqRejReason (281)


class Subscription:
    def __init__(self, listing: Listing) -> None:
        self.listing = listing
        # The request.
        self.id = ""
        self.seq = 0
        self.top_only = False
        self.incremental = True
        self.trades = True
        self.retry = _FIRST_RETRY
        # What it has brought.
        self.book = Book()
        self.sales: list[Entry] | None = None  # those of the last snapshot
        self.reported: Quote | None = None  # to the feed

    def settle_for_less(self, reason: str) -> bool:
        """False if nothing is left to try."""
        if reason == _NO_DEPTH and not self.top_only:
            self.top_only = True
        elif reason == _NO_INCREMENTS and self.incremental:
            self.incremental = False
        elif reason == _NO_SUCH_ENTRY_TYPE and self.trades:
            self.trades = False
        else:
            return False
        return True


class Subscriptions:
    def __init__(self, session: Session, feed: Feed, prefix: str) -> None:
        self._session = session
        self._feed = feed
        self._prefix = prefix
        self._requests = 0
        self._listed = 0  # how many of the feed's symbols have been seen to
        self._by_symbol: dict[str, Subscription] = {}
        self._by_id: dict[str, Subscription] = {}  # those that are running
        self._by_seq: dict[int, Subscription] = {}
        self._unconfirmed: Deadlines[Subscription] = Deadlines()
        self._refused: Deadlines[Subscription] = Deadlines()

    def on_logon(self) -> None:
        """A subscription ends with its connection."""
        self._listed = 0
        for table in (self._by_symbol, self._by_id, self._by_seq, self._unconfirmed, self._refused):
            table.clear()
        self.add_new_symbols()

    def add_new_symbols(self) -> None:
        tickers = self._feed.tickers
        if self._listed == len(tickers) or not self._session.logged_on:
            return
        for symbol, ticker in islice(tickers.items(), self._listed, None):
            if not ticker.home.rules.net_prices:  # a strategy is never routed
                subscription = self._by_symbol[clean(symbol)] = Subscription(ticker.home)
                self._subscribe(subscription)
        self._listed = len(tickers)

    def on_gap_fill(self) -> None:
        """Market data is not resent, so only new snapshots can be trusted."""
        for subscription in list(self._by_id.values()):
            self._request(subscription, requests.UNSUBSCRIBE)
            self._subscribe(subscription)

    def find(self, message: Message, symbol: str) -> Subscription | None:
        id = message.get(262)
        if id not in self._by_id and (message.poss_dup or id.startswith(self._prefix)):
            return None  # it is of a subscription that has ended
        return self._by_symbol.get(symbol) if symbol else self._by_id.get(id)

    def confirm(self, subscription: Subscription) -> None:
        self._unconfirmed.discard(subscription)
        subscription.retry = _FIRST_RETRY

    def on_reject(self, reject: Message) -> Subscription | None:
        """Returns the subscription, if the reject is of one and leaves it with no data for now."""
        id, seq = reject.get(262) or reject.get(379), read_qty(reject.get(45))
        subscription = self._by_id.get(id) or self._by_seq.get(seq)
        if subscription is None:
            return None
        self._end(subscription)
        if subscription.settle_for_less(reject.get(281)):
            self._subscribe(subscription)
            return None
        if subscription.retry == _FIRST_RETRY:
            said = reject.get(58) or "no reason is given"
            text = f"{subscription.listing.symbol} will be asked for again: {said}"
            self._session.notice("market data refused", text)
        self._refused.set(subscription, subscription.retry)
        subscription.retry = min(2 * subscription.retry, _LAST_RETRY)
        return subscription

    def has_overdue(self) -> bool:
        return self._unconfirmed.any_due() or self._refused.any_due()

    def take_unconfirmed(self) -> list[Subscription]:
        """Those that have waited too long for their first data."""
        return self._unconfirmed.take_due()

    def retry_refused(self) -> None:
        for subscription in self._refused.take_due():
            self._subscribe(subscription)

    def _subscribe(self, subscription: Subscription) -> None:
        self._end(subscription)
        self._requests += 1
        subscription.id = f"{self._prefix}-Q{self._requests}"
        subscription.seq = self._session.next_out
        subscription.sales = None
        subscription.book.clear()
        self._by_id[subscription.id] = self._by_seq[subscription.seq] = subscription
        self._unconfirmed.set(subscription, _SNAPSHOT_WAIT)
        self._request(subscription, requests.SUBSCRIBE)

    def _end(self, subscription: Subscription) -> None:
        self._by_id.pop(subscription.id, None)
        self._by_seq.pop(subscription.seq, None)
        self._unconfirmed.discard(subscription)

    def _request(self, subscription: Subscription, kind: str) -> None:
        body = requests.market_data(
            subscription.id,
            kind,
            subscription.listing.symbol,
            top_only=subscription.top_only,
            incremental=subscription.incremental,
            trades=subscription.trades,
        )
        self._session.send("V", body)
