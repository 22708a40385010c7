"""The ISE Stock Exchange's choice of policies."""

from typing import Final

from exchange.allocation import PriceTime
from exchange.expiry import Expiry
from exchange.ise.midpoint import MidpointMatch
from exchange.ise.opening import MidpointOpening
from exchange.ise.pegs import Pegs
from exchange.listing import Listing
from exchange.luld import Bands
from exchange.protection import Protection, Refusing, Routing
from exchange.rulebook import Rulebook
from exchange.shortsale import ShortSaleRule
from exchange.stops import Stops
from exchange.ticks import stock_ticks

_WORDS: Final = frozenset(
    {
        "ioc", "fok", "iso", "gtc", "until", "no-route", "post-only", "no-mpm", "mpm", "soi", "display",
        "peg", "offset", "stop", "customer", "short", "short-exempt", "stp",
    }
)  # fmt: skip


def ise(listing: Listing) -> Rulebook:
    """An away venue has these rules too, but for the routing, the opening and the price limits."""
    spec = listing.spec
    routes = listing.venue.routes
    protection = Protection() if not spec.order_protection else Routing() if routes else Refusing()
    rules = Rulebook(_WORDS, stock_ticks(spec.tick), PriceTime(), protection)
    stops, pegs, midpoint = Stops(listing), Pegs(listing), MidpointMatch(listing)
    rules.improver = midpoint
    rules.still_when_asleep = routes
    rules.mechanisms = [Expiry(listing), stops, pegs]
    if routes and spec.luld:
        rules.mechanisms.append(Bands(listing))
    if routes and spec.short_sale_rule:
        rules.mechanisms.append(ShortSaleRule(listing))
    rules.mechanisms += [midpoint, listing.day, stops.triggered]
    if routes:
        opening = rules.opening = MidpointOpening(listing, pegs, midpoint)
        rules.mechanisms.append(opening)
    return rules
