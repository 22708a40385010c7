"""The Hybrid Trading System's choice of policies for an option series."""

from typing import Final

from exchange.cboe.makers import Makers
from exchange.cboe.opening import SinglePriceOpening
from exchange.cboe.priority import Turners
from exchange.cboe.scheme import Scheme
from exchange.cboe.timed import MarketOnClose, TimeOrders
from exchange.expiry import Expiry
from exchange.hybrid import osi
from exchange.hybrid.directed import Directed, Pim
from exchange.hybrid.exposure import Exposure
from exchange.hybrid.fees import MarketingFee
from exchange.hybrid.floor import Floor
from exchange.hybrid.locks import LockingPriority, QuoteLocks
from exchange.hybrid.protection import OptionsRouting, Unprotected
from exchange.hybrid.sal_endings import SalEndings
from exchange.hybrid.spec import SeriesSpec
from exchange.hybrid.stopped_quotes import StoppableQuotes
from exchange.listing import Listing
from exchange.rulebook import Rulebook
from exchange.stops import Stops
from exchange.ticks import Ticks
from exchange.units import CENT, DOLLAR

COMMON_WORDS: Final = frozenset(
    {"ioc", "fok", "gtc", "until", "no-route", "post-only", "customer", "stp", "preferred", "fee-exempt"}
)
_SERIES_WORDS: Final = COMMON_WORDS | frozenset(
    {"iso", "display", "stop", "opening", "directed", "quote", "cross", "g", "contra", "crowd", "together"}
    | {"aon", "min", "moc", "from"}
)


class _MarketOnClose(MarketOnClose):
    def before_stop(self, state: str) -> None:
        """The auctions end first, though they see an arriving order later than this does."""
        if not self.orders:
            return
        for name in ("sal", "pim", "strategies"):
            mechanism = self.listing.find(name)
            if mechanism is not None:
                mechanism.before_stop(state)
        super().before_stop(state)


def hybrid(listing: Listing) -> Rulebook:
    spec = listing.spec
    assert isinstance(spec, SeriesSpec)
    osi.register(listing, spec)
    makers = Makers(listing, spec)
    scheme = Scheme(spec.allocation, spec.overlays, spec.entitlement)
    priority = LockingPriority(listing, scheme, makers, spec.exposure)
    ticks = Ticks(spec.tick, 0, spec.tick) if spec.tick else Ticks(5 * CENT, 3 * DOLLAR, 10 * CENT)
    protection = OptionsRouting() if spec.order_protection else Unprotected()
    rules = Rulebook(_SERIES_WORDS, ticks, priority, protection)
    rules.leg_size = 1
    rules.passes_over = spec.exposure
    opening = rules.opening = SinglePriceOpening(listing, spec, priority)
    stops = Stops(listing)
    sal = SalEndings(listing, spec, priority)
    listing.book.keeper = sal

    # An arrival is first kept back if its moment has not come. Then it may be auctioned, or walks the book.
    rules.mechanisms = [
        makers,
        StoppableQuotes(listing, makers, sal),
        Floor(listing, spec, priority),
        Expiry(listing),
    ]
    rules.mechanisms += [TimeOrders(listing), _MarketOnClose(listing), stops]
    rules.mechanisms += [Directed(listing, makers), opening, listing.day]
    add_exposure(rules, listing, spec.exposure)
    rules.mechanisms += [sal, Pim(listing, scheme, spec.exposure)]
    rules.mechanisms += [QuoteLocks(listing, priority, spec.quote_lock), stops.triggered]
    if "turner" in spec.overlays:
        rules.observers.append(Turners(listing))
    if spec.marketing_fee:
        fee = MarketingFee(listing, makers, spec.marketing_fee)
        rules.observers.append(fee)
        rules.mechanisms.append(fee)
    return rules


def add_exposure(rules: Rulebook, listing: Listing, enforced: bool) -> None:
    if enforced:
        exposure = Exposure(listing)
        rules.mechanisms.append(exposure)
        rules.observers.append(exposure)
