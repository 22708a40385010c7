"""The books that have subscribers, and their updates.

A book is compared with what was last published once for each batch of commands, so a burst of orders makes
one update. Trades are never merged.
"""

from exchange.listing import Listing
from exchange.venue import Venue
from gateway.trading.marketdata.depth import FeedQuotes, Picture, book_picture, changes, feed_picture
from gateway.trading.marketdata.refreshes import NEW, Entry, Subscription


class View:
    """One symbol at one source, a venue or the feed, to one depth, as its subscribers last saw it."""

    def __init__(self, source: str, symbol: str, depth: int) -> None:
        self.source = source
        self.symbol = symbol
        self.depth = depth
        self.picture: Picture = {}
        self.trades: list[Entry] = []  # not yet published
        self.subscriptions: list[Subscription] = []


class Views:
    def __init__(self, home: Venue, venues: dict[str, Venue], feed: str, quotes: FeedQuotes) -> None:
        self.by_symbol: dict[str, list[View]] = {}
        self._home = home
        self._venues = venues
        self._feed = feed
        self._quotes = quotes
        self._traded: dict[str, None] = {}  # the symbols whose views have trades to publish

    def send_snapshot(self, subscription: Subscription, symbol: str, last_sale: list[Entry]) -> View:
        view = self._view(subscription, symbol)
        self._refresh(view)
        subscription.send_snapshot(symbol, changes({}, view.picture) + last_sale)
        return view

    def subscribe(self, subscription: Subscription, view: View) -> None:
        if not view.subscriptions:
            self.by_symbol.setdefault(view.symbol, []).append(view)
        view.subscriptions.append(subscription)

    def unsubscribe(self, subscription: Subscription) -> None:
        for symbol in subscription.names:
            view = self._view(subscription, symbol)
            view.subscriptions.remove(subscription)
            if not view.subscriptions:
                self.by_symbol[symbol].remove(view)
                if not self.by_symbol[symbol]:
                    del self.by_symbol[symbol]

    def add_trade(self, source: str, symbol: str, trade: Entry) -> None:
        for view in self.by_symbol.get(symbol, []):
            if view.source == source:
                view.trades.append(trade)
                self._traded[symbol] = None

    def publish(self) -> None:
        if not self.by_symbol:
            return
        symbols, self._traded = self._traded, {}
        for changed in self._home.ledger.changed_listings:
            symbols[changed.symbol] = None
        for symbol in symbols:
            for view in self.by_symbol.get(symbol, []):
                listing = self._listing(view)
                if view.trades or (listing is not None and listing.changed):
                    self._refresh(view)

    def _view(self, subscription: Subscription, symbol: str) -> View:
        """A new one, if nobody has it yet."""
        source, depth = subscription.session.venue, subscription.depth
        for view in self.by_symbol.get(symbol, []):
            if view.source == source and view.depth == depth:
                return view
        return View(source, symbol, depth)

    def _listing(self, view: View) -> Listing | None:
        """For the feed it is home's, which changes whenever an away quote does."""
        return self._venues.get(view.source, self._home).listings.get(view.symbol)

    def _refresh(self, view: View) -> None:
        before, trades = view.picture, view.trades
        if view.source == self._feed:
            view.picture = feed_picture(self._home.listings[view.symbol], self._quotes, view.depth)
        else:
            view.picture = book_picture(self._listing(view), view.depth)
        view.trades = []
        entries = trades + changes(before, view.picture)
        for subscription in view.subscriptions:
            if subscription.incremental:
                subscription.send_increments(view.symbol, entries)
            elif subscription.wanted(entries):
                sales = [trade for trade in trades if trade.action == NEW]
                subscription.send_snapshot(view.symbol, changes({}, view.picture) + sales)
