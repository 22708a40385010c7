"""Whether a listing takes an order, new or replaced."""

from typing import Final

from exchange.listing import Listing
from exchange.order import Order
from exchange.refusal import Refusal
from exchange.units import NO_PRICE, format_price

MAX_QTY: Final = 1_000_000_000
MAX_PRICE: Final = 10_000_000_000_000

BAD_QUANTITY: Final = Refusal("quantity", f"the quantity must be a whole number from 1 to {MAX_QTY:,}")

_NEED_A_LIMIT: Final = ("iso", "post-only", "display", "peg")


def refusal(listing: Listing, order: Order) -> Refusal | None:
    if not 0 < order.qty <= MAX_QTY:
        return BAD_QUANTITY
    found = price_refusal(listing, order.limit, "price")
    if found is not None and order.quiet and not listing.venue.routes:
        found = None  # a routed order has the price of the house quote, which need not be a tick
    if found is None and not order.terms.plain:
        found = _terms_refusal(listing, order)
    if found is not None:
        return found
    for mechanism in listing.awake if order.terms.plain else listing.rules.mechanisms:
        found = mechanism.refusal(order)
        if found is not None:
            return found
    return listing.rules.protection.refusal(listing, order)


def price_refusal(listing: Listing, price: int, what: str) -> Refusal | None:
    if price == NO_PRICE:
        return None
    if listing.rules.net_prices:
        if abs(price) > MAX_PRICE:
            return Refusal("price", f"the net {what} must be at most {format_price(MAX_PRICE)} either way")
    elif not 0 < price <= MAX_PRICE:
        return Refusal("price", f"the {what} must be above zero and at most {format_price(MAX_PRICE)}")
    tick = listing.rules.ticks.at(price)
    if price % tick:
        return Refusal("tick", f"the {what} {format_price(price)} is not a multiple of {format_price(tick)}")
    return None


def _terms_refusal(listing: Listing, order: Order) -> Refusal | None:
    terms = order.terms
    for word in terms.options:
        if word not in listing.rules.words:
            return Refusal("not-eligible", f"{listing.symbol} at {listing.venue.name} takes no {word} orders")
    if terms.conflict:
        return Refusal("not-eligible", terms.conflict)
    if order.limit == NO_PRICE:
        for word in _NEED_A_LIMIT:
            if word in terms.options:
                return Refusal("not-eligible", f"{word} needs a limit price")
    if order.buy and (terms.short or "short-exempt" in terms.options):
        return Refusal("not-eligible", "only a sale can be short")
    # A replace, which has a number already, may cut the quantity to less than the display.
    if "display" in terms.options and not 0 < terms.display <= (MAX_QTY if order.number else order.qty):
        return Refusal("quantity", "the display must be above zero and at most the order's quantity")
    if "min" in terms.options and not 0 < terms.minimum <= (MAX_QTY if order.number else order.qty):
        return Refusal("quantity", "the minimum must be above zero and at most the order's quantity")
    if abs(terms.offset) > MAX_PRICE:
        return Refusal("price", f"the offset must be at most {format_price(MAX_PRICE)} either way")
    return price_refusal(listing, terms.stop, "stop price")
