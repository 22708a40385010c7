"""Orders, trades and listings as they are stored. To change a shape is to make a new format."""

from typing import Any, Final, Literal

from exchange.events import Trade
from exchange.listing import Listing
from exchange.order import Order
from gateway.trading.accounts import Ticket
from router.link import Route
from router.market import Market

Image = tuple[Any, ...]
# What `finished_image` and `trade_image` give, for the decoder. An open order's image goes on from the first.
OrderImage = tuple[int, str, str, str, str, bool, int, int, Any, int, int, int, str, int, Any, Any]
TradeImage = tuple[str, str, int, str, Any, Any, int, int, Literal["buy", "sell", "none"], str]

NUMBER: Final = 0
VENUE: Final = 1  # empty once another order has taken its ID
SYMBOL: Final = 4
HOLDER: Final = 23
ROUTES: Final = 24

_CANCELLED: Final = 1
_REJECTED: Final = 2
_CONVERTED: Final = 4
_QUIET: Final = 8


def finished_image(order: Order, venue: str) -> Image:
    return (
        order.number, venue, order.id, order.member, order.symbol, order.buy, order.qty, order.limit,
        order.terms.options, order.price, order.filled, order.value, order.ending, _flags(order), order.memo,
        _ticket(order),
    )  # fmt: skip


def open_image(order: Order, venue: str, routes: list[Image] | None) -> Image:
    holder = order.holder
    return (
        order.number, venue, order.id, order.member, order.symbol, order.buy, order.qty, order.limit,
        order.terms.options, order.price, order.filled, order.value, order.ending, _flags(order), order.memo,
        _ticket(order), order.leaves, order.away, order.held, order.shown, order.returns, order.arrived,
        order.placed, "" if holder is None else holder.name, routes,
    )  # fmt: skip


def gone_image(order: Order) -> Image:
    """Of an order of the market's own that has left the book, and need not be remembered."""
    return (order.number,)


def _flags(order: Order) -> int:
    flags = _CANCELLED if order.cancelled else 0
    flags += _REJECTED if order.rejected else 0
    flags += _CONVERTED if order.converted else 0
    return flags + _QUIET if order.quiet else flags


def load_flags(order: Order, flags: int) -> None:
    order.cancelled = bool(flags & _CANCELLED)
    order.rejected = bool(flags & _REJECTED)
    order.converted = bool(flags & _CONVERTED)
    order.quiet = bool(flags & _QUIET)


def _ticket(order: Order) -> object:
    ticket = order.ticket
    return ticket.dump() if isinstance(ticket, Ticket) else None


def route_image(route: Route, waiting: tuple[int, int] | None) -> Image:
    """`waiting` is its turn and the time it was sent, while self-help still waits for its answer."""
    return (
        route.number,
        route.venue,
        route.price,
        route.qty,
        route.iso,
        route.leaves,
        route.version,
        waiting,
    )


def route_from(image: list[Any], order: Order) -> Route:
    route = Route(image[0], order, image[1], image[2], image[3], image[4])
    route.leaves, route.version = image[5], image[6]
    return route


def trade_image(trade: Trade) -> Image:
    return (
        trade.venue, trade.id, trade.time, trade.symbol, _party(trade.buyer), _party(trade.seller), trade.qty,
        trade.price, trade.aggressor, trade.exception,
    )  # fmt: skip


def _party(order: Order) -> object:
    """A stored order's number, or the names of a party that has none."""
    return (order.id, order.member) if order.quiet else order.number


def listing_image(market: Market, listing: Listing) -> Image:
    """At home it has the feed's quotes with our view of them. Away it has the house quote."""
    venue, symbol = listing.venue, listing.symbol
    if venue is market.home:
        quotes = [
            (q.venue, q.bid.price, q.bid.qty, q.bid.taken, q.ask.price, q.ask.qty, q.ask.taken, q.version)
            for q in market.feed.tickers[symbol].montage.quotes
        ]
        return (venue.name, symbol, listing.dump(), quotes)
    view = market.links[venue.name].away.views[symbol]
    house = [0 if side is None else side.number for side in (view.house.bid, view.house.ask)]
    return (venue.name, symbol, listing.dump(), [view.reported, house])


def load_listing(market: Market, image: list[Any], orders: dict[int, Order]) -> None:
    venue, symbol, state, rest = image[:4]
    market.venues[venue].listings[symbol].load(state)
    if venue == market.home.name:
        ticker = market.feed.tickers[symbol]
        for values in rest:
            quote = ticker.montage.quote(values[0])
            quote.bid.price, quote.bid.qty, quote.bid.taken = values[1:4]
            quote.ask.price, quote.ask.qty, quote.ask.taken, quote.version = values[4:8]
        ticker.view.refresh()
        return
    view = market.links[venue].away.views[symbol]
    reported, house = rest[:2]
    view.reported = (reported[0], reported[1], reported[2], reported[3])
    view.house.bid, view.house.ask = orders.get(house[0]), orders.get(house[1])
