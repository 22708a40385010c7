"""The market as it stands, as views."""

from exchange.events import Trade, or_none
from exchange.listing import Listing
from exchange.order import Order
from exchange.records import LINKS
from exchange.side import BookSide
from exchange.units import format_price, mean_price
from exchange.venue import Venue
from intermarket.scenario.options import option_words
from intermarket.scenario.pace import REAL_TIME
from intermarket.scenario.records import iso_time
from intermarket.server.live import Live
from intermarket.settings.values import quoted
from intermarket.web import views
from intermarket.web.views import Refused
from router.market import Market


def _price(price: int) -> str | None:
    return None if or_none(price) is None else format_price(price)


def find_venue(market: Market, name: str) -> Venue:
    venue = market.venues.get(name or market.home.name)
    if venue is None:
        raise Refused(404, f"there is no venue {quoted(name)} here: use one of {', '.join(market.venues)}")
    return venue


def find_listing(market: Market, symbol: str) -> Listing:
    if symbol not in market.home.listings:
        raise Refused(404, f"the symbol {quoted(symbol)} is not listed")
    return market.home.listings[symbol]


def market_view(live: Live) -> views.MarketView:
    market = live.stage.market
    venues = [
        views.VenueView(name, _link(market, name), _faults(market, name), name in market.feed.bypassed)
        for name in market.facility.links
    ]
    speed = live.pace.speed / REAL_TIME
    now, symbols = iso_time(live.stage.now), len(market.home.listings)
    return views.MarketView(market.home.name, now, live.pace.paused, speed, symbols, venues)


def _link(market: Market, venue: str) -> str | None:
    if venue in market.links:
        return None
    return "up" if market.ledger.records.section(LINKS).get(venue, {}).get("up") else "down"


def _faults(market: Market, venue: str) -> list[str]:
    faults = market.links[venue].faults if venue in market.links else {}
    return [f"{name}={delay / 1e6:.10g}ms" if delay else name for name, delay in faults.items()]


def symbol_view(listing: Listing) -> views.SymbolView:
    prices = (listing.national_bid(), listing.national_ask(), listing.last_sale, listing.close)
    spec = listing.spec
    return views.SymbolView(listing.symbol, spec.rulebook, listing.state, spec.lot, *map(_price, prices))


def nbbo(market: Market, listing: Listing) -> views.Nbbo:
    book, trading = listing.book, listing.trading
    home = views.QuoteView(
        market.home.name,
        _price(listing.protected_bid()),
        book.bids.protected.size() if trading else 0,
        _price(listing.protected_ask()),
        book.asks.protected.size() if trading else 0,
    )
    quotes = [home] + [
        views.QuoteView(
            each.venue, _price(each.bid.price), each.bid.qty, _price(each.ask.price), each.ask.qty
        )
        for each in market.feed.tickers[listing.symbol].montage.quotes
    ]
    bid, ask = _price(listing.national_bid()), _price(listing.national_ask())
    bid_qty = sum(quote.bid_qty for quote in quotes if quote.bid == bid)
    ask_qty = sum(quote.ask_qty for quote in quotes if quote.ask == ask)
    return views.Nbbo(listing.symbol, bid, bid_qty, ask, ask_qty, quotes)


def book_view(venue: Venue, home: Listing, depth: int) -> views.BookView:
    """An away venue has no book in a symbol until its first use there."""
    listing = venue.listings.get(home.symbol)
    if listing is None:
        return views.BookView(home.symbol, venue.name, home.state, [], [])
    bids, asks = _levels(listing.book.bids, depth), _levels(listing.book.asks, depth)
    return views.BookView(listing.symbol, venue.name, listing.state, bids, asks)


def _levels(side: BookSide, depth: int) -> list[views.LevelView]:
    return [views.LevelView(format_price(level.price), level.shown) for level in side.displayed(depth)]


def order_view(venue: Venue, order: Order) -> views.OrderView:
    return views.OrderView(
        order.id,
        venue.name,
        order.member,
        order.symbol,
        order.side(),
        order.qty,
        _price(order.limit),
        option_words(order.terms.options),
        order.status(),
        order.filled,
        order.leaves,
        order.away,
        format_price(mean_price(order.value, order.filled)) if order.filled else None,
    )


def standing(venue: Venue, trade: Trade) -> tuple[int, str, str]:
    """Its quantity, price and status after any correction. A busted trade shows what it was."""
    qty, price = venue.review.standing(trade)
    status = "busted" if not qty else "stands" if (qty, price) == (trade.qty, trade.price) else "adjusted"
    return qty or trade.qty, format_price(price), status


def trade_view(venue: Venue, trade: Trade) -> views.TradeView:
    qty, price, status = standing(venue, trade)
    parties = (trade.buyer.id, trade.seller.id)
    return views.TradeView(
        trade.id,
        iso_time(trade.time),
        venue.name,
        trade.symbol,
        *parties,
        qty,
        price,
        trade.exception,
        trade.aggressor,
        status,
    )
