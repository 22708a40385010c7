"""The choice of policies for a strategy. One of stocks, for switch orders, has the same book and no auction.

The book is shared out as that of the first leg is, an option if there is one, with no turner or entitlement.
"""

from typing import Final

from exchange.cboe.makers import Makers
from exchange.cboe.priority import Priority
from exchange.cboe.scheme import Scheme
from exchange.cboe.spec import CboeSpec, StrategySpec
from exchange.expiry import Expiry
from exchange.hybrid.rules import COMMON_WORDS, add_exposure
from exchange.hybrid.spec import SeriesSpec
from exchange.listing import Listing
from exchange.rulebook import Rulebook
from exchange.strategy.coa import Coa
from exchange.strategy.complex_book import ComplexBook, ComplexOpening, ComplexPriority, ComplexProtection
from exchange.strategy.leg_trades import LegTrades, SwitchLegTrades
from exchange.strategy.legging import Legging
from exchange.strategy.legs import LegBooks
from exchange.strategy.packages import Corrections, Packages
from exchange.strategy.spec import ComplexSpec
from exchange.ticks import Ticks
from exchange.units import CENT

_COMPLEX_WORDS: Final = COMMON_WORDS | frozenset({"reversed"})
_SWITCH_WORDS: Final = frozenset(
    {"ioc", "fok", "gtc", "until", "customer", "no-route", "post-only", "stp", "reversed"}
)


def complex_orders(listing: Listing) -> Rulebook:
    spec = listing.spec
    assert isinstance(spec, ComplexSpec)
    listings = [listing.venue.listings[symbol] for _, symbol in spec.legs]
    first = next(leg.rules.allocation for leg in listings if isinstance(leg.spec, SeriesSpec))
    assert isinstance(first, Priority)
    return _compose(listing, spec, _COMPLEX_WORDS, _plain(first.scheme), first.makers, LegTrades)


def switch_orders(listing: Listing) -> Rulebook:
    spec = listing.spec
    assert isinstance(spec, StrategySpec)
    first = listing.venue.listings[spec.legs[0][1]].rules.allocation
    scheme = _plain(first.scheme) if isinstance(first, Priority) else Scheme("price-time", (), 0)
    unauctioned = ComplexSpec(spec.name, spec.rulebook, spec.tick or CENT, legs=spec.legs)
    no_makers = Makers(listing, CboeSpec(spec.name, spec.rulebook))
    return _compose(listing, unauctioned, _SWITCH_WORDS, scheme, no_makers, SwitchLegTrades)


def _plain(scheme: Scheme) -> Scheme:
    return Scheme(scheme.method, ("customer",) if "customer" in scheme.overlays else (), 0)


def _compose(
    listing: Listing,
    spec: ComplexSpec,
    words: frozenset[str],
    scheme: Scheme,
    makers: Makers,
    leg_trades: type[LegTrades],
) -> Rulebook:
    books = LegBooks(listing.venue.listings, spec)
    packages = Packages(listing, books.legs)
    legging, trades = Legging(listing, books, packages), leg_trades(listing, books, packages)
    priority = ComplexPriority(listing, scheme, makers, spec.exposure, trades)
    coa = Coa(listing, spec, scheme.method, legging, trades)

    rules = Rulebook(words, Ticks(spec.tick, 0, spec.tick), priority, ComplexProtection(books))
    rules.passes_over = True
    rules.net_prices = True
    rules.improver = legging
    opening = rules.opening = ComplexOpening(listing, books)
    rules.observers = [trades, Corrections(listing)]
    rules.mechanisms = [Expiry(listing), opening, listing.day]
    add_exposure(rules, listing, spec.exposure)
    rules.mechanisms += [coa, legging, ComplexBook(listing, priority, legging, trades, coa), packages]
    return rules
