"""One venue's quotes and sales in a symbol, or the NBBO, as agents hear of them."""

from collections.abc import Callable

from exchange.listing import Listing
from exchange.units import SECOND
from intermarket.agents.agent import Quote, Sale
from intermarket.agents.dollars import dollars_or_none
from intermarket.agents.history import History
from router.feed import Ticker

MAX_DELAY = 10 * SECOND

Top = tuple[int, int, int, int]  # the bid and its size, the ask and its size


class Tape:
    def __init__(self, venue: str, listing: Listing, read: Callable[[], Top]) -> None:
        self.listing = listing  # marked as changed whenever the quote may have
        self.quote_hearers: dict[object, Callable[[Quote], None]] = {}
        self.sale_hearers: dict[object, Callable[[Sale], None]] = {}
        self._venue = venue
        self._read = read
        self._top = read()
        self.quotes = History(self._quote(), MAX_DELAY)

    def look(self, now: int) -> None:
        top = self._read()
        if top == self._top:
            return
        self._top = top
        quote = self._quote()
        self.quotes.add(now, quote)
        for hear in self.quote_hearers.values():
            hear(quote)

    def _quote(self) -> Quote:
        bid, bid_qty, ask, ask_qty = self._top
        return Quote(self._venue, dollars_or_none(bid), bid_qty, dollars_or_none(ask), ask_qty)


def direct_top(listing: Listing) -> Top:
    """What a venue's own feed shows, which the consolidated feed may have only later."""
    if not listing.trading:
        return listing.protected_bid(), 0, listing.protected_ask(), 0
    bid, ask = listing.book.bids.protected, listing.book.asks.protected
    return bid.price(), bid.size(), ask.price(), ask.size()


def national_top(ticker: Ticker, bypassed: set[str]) -> Top:
    bid, bid_qty, ask, ask_qty = direct_top(ticker.home)
    for quote in ticker.montage.quotes:
        if quote.venue not in bypassed:
            if quote.bid.price >= bid:
                bid, bid_qty = quote.bid.price, quote.bid.qty + (bid_qty if quote.bid.price == bid else 0)
            if quote.ask.price <= ask:
                ask, ask_qty = quote.ask.price, quote.ask.qty + (ask_qty if quote.ask.price == ask else 0)
    return bid, bid_qty, ask, ask_qty
