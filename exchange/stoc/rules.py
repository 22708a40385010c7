"""STOC's choice of policies."""

from typing import Final

from exchange.cboe.makers import Makers
from exchange.cboe.opening import SinglePriceOpening
from exchange.cboe.priority import Priority, Turners
from exchange.cboe.quotes import Quotes
from exchange.cboe.scheme import Scheme
from exchange.cboe.timed import MarketOnClose, TimeOrders
from exchange.expiry import Expiry
from exchange.listing import Listing
from exchange.luld import Bands
from exchange.mechanism import Mechanism
from exchange.protection import Protection
from exchange.rulebook import Rulebook
from exchange.shortsale import ShortSaleRule
from exchange.spec import UNSET
from exchange.stoc.blocks import BlockCrossing
from exchange.stoc.commitments import Commitments
from exchange.stoc.end_of_day import EndOfDay
from exchange.stoc.flash import Flashes, Flashing
from exchange.stoc.obligations import Obligations
from exchange.stoc.oddlots import OddLots
from exchange.stoc.opening_quotes import OpeningQuotes
from exchange.stoc.regeneration import Regeneration
from exchange.stoc.scales import Scales
from exchange.stoc.spec import StocSpec
from exchange.stoc.ticktest import TickTest
from exchange.stops import Stops
from exchange.ticks import stock_ticks
from exchange.units import MINUTE

_WORDS: Final = frozenset(
    {
        "ioc", "fok", "iso", "gtc", "until", "no-route", "post-only", "display", "stop", "customer", "short",
        "short-exempt", "stp", "aon", "min", "opening", "moc", "its", "plus", "minus", "from", "scale",
        "quote", "regen", "cross",
    }
)  # fmt: skip


def stoc(listing: Listing) -> Rulebook:
    spec = listing.spec
    assert isinstance(spec, StocSpec)
    makers = Makers(listing, spec)
    quotes = Quotes(listing, makers)
    priority = Priority(Scheme(spec.allocation, spec.overlays, spec.entitlement), makers)
    flashes = Flashes(listing, spec, makers)
    opening = SinglePriceOpening(listing, spec, priority)
    regeneration = Regeneration(listing, quotes, priority)
    obligations = Obligations(listing, spec, quotes)
    stops, scales, tick_test = Stops(listing), Scales(listing), TickTest(listing)

    protection = Flashing(flashes) if spec.order_protection else Protection()
    rules = Rulebook(_WORDS, stock_ticks(spec.tick), priority, protection)
    rules.improver = flashes
    rules.replenisher = regeneration
    rules.opening = opening
    rules.review_window = 15 * MINUTE
    rules.observers = [scales, tick_test, obligations, regeneration]
    if "turner" in spec.overlays:
        rules.observers.append(Turners(listing))

    # An arrival is first kept back if its moment has not come, then priced, then put to work.
    mechanisms: list[Mechanism] = [regeneration, makers, quotes, obligations, BlockCrossing(listing)]
    if spec.end_of_day != UNSET:
        mechanisms.append(EndOfDay(listing, spec.end_of_day))
    mechanisms += [Expiry(listing), TimeOrders(listing), MarketOnClose(listing), stops]
    mechanisms += [OpeningQuotes(listing, quotes), scales, OddLots(listing, quotes, opening), tick_test]
    if spec.luld:
        mechanisms.append(Bands(listing))
    if spec.short_sale_rule:
        mechanisms.append(ShortSaleRule(listing))
    mechanisms += [Commitments(listing), flashes, flashes.with_dpm]
    rules.mechanisms = [*mechanisms, opening, listing.day, stops.triggered]
    return rules
