"""A remote venue's market data, as quotes and trades on the consolidated feed."""

from gateway.message import Message
from intermarket.fixlink.book import NO_QUOTE, Quote
from intermarket.fixlink.entries import NEW, TRADE, Entry, split_entries, symbol_of
from intermarket.fixlink.numbers import read_price, read_qty
from intermarket.fixlink.subscriptions import Subscription, Subscriptions
from router.feed import Feed
from router.spec import VenueSpec

_SALES_COMPARED = 100  # of the snapshot before


class Quotes:
    def __init__(self, spec: VenueSpec, subscriptions: Subscriptions, feed: Feed) -> None:
        self.spec = spec  # the venue may be declared again, with another feed delay
        self._subscriptions = subscriptions
        self._feed = feed

    def on_snapshot(self, message: Message) -> None:
        head, *entries = split_entries(message, 269)
        symbol = symbol_of(head) or (symbol_of(entries[0]) if entries else "")
        subscription = self._subscriptions.find(message, symbol)
        if subscription is None:
            return
        subscription.book.replace(entries)
        # A first snapshot has the last sale, however old, and some venues repeat it in every one.
        sales = [entry for entry in entries if entry[269] == TRADE]
        if subscription.sales is not None:
            known = subscription.sales[-_SALES_COMPARED:]
            for sale in sales:
                if sale not in known:
                    self._report_trade(subscription, sale)
        subscription.sales = sales
        subscription.reported = None  # a snapshot is news even if the quote is the same
        self._report_book(subscription)

    def on_increment(self, message: Message) -> None:
        head, *entries = split_entries(message, 279)
        symbol = symbol_of(head)
        changed: dict[Subscription, None] = {}
        for entry in entries:
            symbol = symbol_of(entry) or symbol  # an entry without one is of the same instrument as the last
            subscription = self._subscriptions.find(message, symbol)
            if subscription is None:
                continue
            if entry.get(269) != TRADE:
                subscription.book.update(entry, subscription.top_only)
                changed[subscription] = None
            elif entry[279] == NEW:
                self._report_trade(subscription, entry)
        for subscription in changed:
            self._report_book(subscription)

    def on_reject(self, reject: Message) -> None:
        """A MarketDataRequestReject, a Reject or a BusinessMessageReject."""
        refused = self._subscriptions.on_reject(reject)
        if refused is not None:
            self._withdraw(refused)

    def withdraw_unconfirmed(self) -> None:
        for subscription in self._subscriptions.take_unconfirmed():
            self._withdraw(subscription)

    def _report_book(self, subscription: Subscription) -> None:
        self._subscriptions.confirm(subscription)
        self._report_quote(subscription, subscription.book.protected(subscription.listing.spec.lot))

    def _withdraw(self, subscription: Subscription) -> None:
        """The feed may have a quote from before this Logon."""
        quotes = self._feed.tickers[subscription.listing.symbol].montage.quotes
        if subscription.reported or any(quote.venue == self.spec.name for quote in quotes):
            self._report_quote(subscription, NO_QUOTE)

    def _report_quote(self, subscription: Subscription, quote: Quote) -> None:
        if quote != subscription.reported:
            subscription.reported = quote
            self._feed.report_quote(self.spec.feed, self.spec.name, subscription.listing.symbol, *quote)
            subscription.listing.ledger.settle()

    def _report_trade(self, subscription: Subscription, entry: Entry) -> None:
        qty, price = read_qty(entry.get(271, "")), read_price(entry.get(270, ""))
        if qty and price:
            self._feed.report_trade(self.spec.feed, self.spec.name, subscription.listing.symbol, qty, price)
            subscription.listing.ledger.settle()
