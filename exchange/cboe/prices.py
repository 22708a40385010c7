"""Prices as a buyer or a seller sees them, so that each rule is written once for both sides."""

from exchange.level import Level
from exchange.listing import Listing
from exchange.order import Order
from exchange.units import NO_PRICE, within


def reaches(order: Order, price: int) -> bool:
    """Whether the order would trade at `price`. A market order reaches every price."""
    return order.price == NO_PRICE or within(order.buy, price, order.price)


def better(buy: bool, price: int, by: int) -> int:
    """A price that is better for a buyer, or for a seller."""
    return price - by if buy else price + by


def best_of(buy: bool, price: int, other: int) -> int:
    return min(price, other) if buy else max(price, other)


def top(listing: Listing, bid: bool) -> Level | None:
    """The best displayed bids, or offers."""
    levels = listing.book.side(bid).displayed(1)
    return levels[0] if levels else None


def home_best(listing: Listing, bid: bool) -> int:
    """The best displayed bid, or offer, of any size. An empty side gives NO_BID or NO_ASK."""
    level = top(listing, bid)
    return listing.book.side(bid).nothing if level is None else level.price


def national_best(listing: Listing, bid: bool) -> int:
    return listing.national_bid() if bid else listing.national_ask()
