"""Trades as market data: each sale and correction for subscribers, and the last sale for a snapshot."""

from exchange.events import Corrected, Notice, Trade
from exchange.venue import Venue
from gateway.trading.marketdata.refreshes import CHANGE, DELETE, NEW, TRADE, Entry
from gateway.trading.marketdata.views import Views


class Tape:
    def __init__(self, home: Venue, feed: str, views: Views) -> None:
        self._home = home
        self._feed = feed
        self._views = views
        self._last_at_home: dict[str, Trade] = {}  # by symbol
        self._last_elsewhere: dict[tuple[str, str], Entry] = {}  # by source and symbol

    def on_trade(self, trade: Trade) -> None:
        if trade.venue != self._home.name:
            self._on_sale_elsewhere(trade.venue, trade.symbol, _entry(NEW, trade, trade.qty, trade.price))
            return
        self._last_at_home[trade.symbol] = trade
        if self._views.by_symbol:
            self._announce(trade.symbol, _entry(NEW, trade, trade.qty, trade.price))

    def on_print(self, notice: Notice) -> None:
        symbol, qty, price = notice.values[:3]
        self._on_sale_elsewhere(
            notice.venue, symbol, Entry(NEW, TRADE, price, qty, notice.venue, notice.time)
        )

    def on_feed_trade(self, notice: Notice) -> None:
        market, symbol, qty, price = notice.values[:4]
        self._on_sale_elsewhere(self._feed, symbol, Entry(NEW, TRADE, price, qty, market, notice.time))

    def on_corrected(self, event: Corrected) -> None:
        """Only home's trades are ever corrected."""
        action = CHANGE if event.qty else DELETE
        self._announce(
            event.trade.symbol, _entry(action, event.trade, event.qty or event.old_qty, event.price)
        )

    def last_sale(self, source: str, symbol: str) -> list[Entry]:
        """One entry, or none."""
        other = self._last_elsewhere.get((source, symbol))
        trade = self._last_standing(symbol) if source in (self._feed, self._home.name) else None
        if trade is not None and (other is None or trade.time >= other.time):
            qty, price = self._home.review.standing(trade)
            return [_entry(NEW, trade, qty, price)]
        return [] if other is None else [other]

    def new_day(self) -> None:
        self._last_at_home.clear()
        self._last_elsewhere.clear()

    def _announce(self, symbol: str, entry: Entry) -> None:
        """Home's trades reach the feed without a delay."""
        self._views.add_trade(self._home.name, symbol, entry)
        self._views.add_trade(self._feed, symbol, entry)

    def _on_sale_elsewhere(self, source: str, symbol: str, entry: Entry) -> None:
        self._last_elsewhere[source, symbol] = entry
        self._views.add_trade(source, symbol, entry)

    def _last_standing(self, symbol: str) -> Trade | None:
        """The day's trades are searched only once after each bust."""
        review = self._home.review
        last = self._last_at_home.get(symbol)
        if last is None or review.standing(last)[0]:
            return last
        for trade in reversed(self._home.trades):
            if trade.symbol == symbol and review.standing(trade)[0]:
                self._last_at_home[symbol] = trade
                return trade
        del self._last_at_home[symbol]
        return None


def _entry(action: str, trade: Trade, qty: int, price: int) -> Entry:
    return Entry(action, TRADE, price, qty, trade.venue, trade.time, trade.id)
