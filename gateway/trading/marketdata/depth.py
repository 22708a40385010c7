"""What market data shows of one symbol: displayed prices and sizes, and nothing that is hidden."""

from collections.abc import Callable, Iterable
from typing import Final

from exchange.listing import Listing
from exchange.stoc.flash import Flashes
from exchange.units import NO_ASK, NO_BID
from gateway.trading.marketdata.refreshes import BID, CHANGE, DELETE, NEW, OFFER, Entry

FLASH: Final = "-FLASH"  # after the venue's name, for orders that are shown outside its quote

# For a symbol, each away venue with its bid, bid size, offer and offer size.
FeedQuotes = Callable[[str], Iterable[tuple[str, int, int, int, int]]]
# The size at each type, price and venue: bids and then offers, the best first.
Picture = dict[tuple[str, int, str], int]


def book_picture(listing: Listing | None, depth: int) -> Picture:
    picture: Picture = {}
    if listing is not None and listing.trading:
        market = listing.venue.name
        for level in listing.book.bids.displayed(depth):
            picture[BID, level.price, market] = level.shown
        for level in listing.book.asks.displayed(depth):
            picture[OFFER, level.price, market] = level.shown
        flashes = listing.rules.improver
        if isinstance(flashes, Flashes):
            for order in flashes.flashed():
                key = (BID if order.buy else OFFER, flashes.shown_price(order), market + FLASH)
                if NO_BID < key[1] < NO_ASK:
                    picture[key] = picture.get(key, 0) + order.held
    return picture


def feed_picture(home: Listing, feed_quotes: FeedQuotes, depth: int) -> Picture:
    """Each venue's protected quotation, as far as the best `depth` prices."""
    quotes = list(feed_quotes(home.symbol))
    if home.trading and home.firm:
        bids, asks = home.book.bids.protected, home.book.asks.protected
        quotes.append((home.venue.name, bids.price(), bids.size(), asks.price(), asks.size()))
    picture: Picture = {}
    _add_side(picture, BID, [(-bid, market, qty) for market, bid, qty, _, _ in quotes if qty], depth)
    _add_side(picture, OFFER, [(ask, market, qty) for market, _, _, ask, qty in quotes if qty], depth)
    return picture


def _add_side(picture: Picture, kind: str, ranked: list[tuple[int, str, int]], depth: int) -> None:
    """A bid's rank is its price negated, so that the best sorts first on both sides."""
    prices: set[int] = set()
    for rank, market, qty in sorted(ranked):
        prices.add(rank)
        if len(prices) > depth:
            return
        picture[kind, -rank if kind == BID else rank, market] = qty


def changes(before: Picture, after: Picture) -> list[Entry]:
    """Deletions come first, so that a client's book never has more levels than it asked for."""
    entries = [Entry(DELETE, key[0], key[1], 0, key[2]) for key in before if key not in after]
    for key, qty in after.items():
        was = before.get(key, 0)
        if was != qty:
            entries.append(Entry(CHANGE if was else NEW, key[0], key[1], qty, key[2]))
    return entries
