"""Limit up-limit down: the bands are where the rule puts them, and nothing trades or rests outside."""

from collections import defaultdict

from intermarket.audit.checks.base import Check
from intermarket.audit.market.events import Event, Trade
from intermarket.audit.market.listing import Listing
from intermarket.audit.units import CENT, DOLLAR, HOUR, MINUTE, SECOND, as_good, dollars, time_of_day

WINDOW = 300  # seconds of sales in the mean
DOUBLED_FOR = 25 * MINUTE
LIMIT_STATE = 15 * SECOND

_ANY_CLOSE = (4 * DOLLAR, DOLLAR, 50 * CENT)  # one from each row of the rule's table


class WithinBands(Check):
    def on_trade(self, trade: Trade) -> None:
        if not trade.listing.within_bands(trade.price):
            self.report_trade("luld", trade, f"is outside {_bands(trade.listing)}")

    def on_rested(self, event: Event) -> None:
        order, listing, price = event.order, event.listing, event.values["price"]
        if not as_good(order.buy, price, listing.upper if order.buy else listing.lower):
            self.report_order("luld", order, f"rests at {dollars(price)}, past {_bands(listing)}")


class Sales:
    """A symbol's sales since it began to trade, or since midnight."""

    def __init__(self) -> None:
        self.first: int | None = None
        self._by_second: dict[int, tuple[int, int]] = {}  # the sum of their prices, and how many

    def add(self, time: int, price: int) -> None:
        if self.first is None:
            self.first = price
        second = time // SECOND
        total, count = self._by_second.get(second, (0, 0))
        self._by_second[second] = (total + price, count + 1)
        while (oldest := next(iter(self._by_second))) < second - WINDOW:
            del self._by_second[oldest]

    def means(self, now: int) -> list[int]:
        """With and without the second that leaves the window now: events do not say if it has yet."""
        means = []
        for since in (now // SECOND - WINDOW, now // SECOND - WINDOW + 1):
            if seconds := [sales for second, sales in self._by_second.items() if second >= since]:
                means.append(sum(total for total, _ in seconds) // sum(count for _, count in seconds))
        return means


class BandPrices(Check):
    """No event gives the reference price, so it is taken as midway between the bands, to within a tick."""

    def begin(self) -> None:
        self._sales: dict[Listing, Sales] = defaultdict(Sales)
        self._unsure_until: dict[Listing, int] = {}  # the mean may hold sales that `Sales` does not
        self._relisted: set[Listing] = set()  # today, perhaps with other hours
        self._midnight = 0

    def on_listed(self, event: Event) -> None:
        if event.listing.keys:
            self._relisted.add(event.listing)

    def on_day(self, event: Event) -> None:
        self._midnight = event.time
        self._sales.clear()
        self._relisted.clear()

    def on_state(self, event: Event) -> None:
        self._sales.pop(event.listing, None)

    def on_trade(self, event: Event) -> None:
        listing = event.listing
        if not (listing.home and listing.keys.get("luld") and listing.in_session):
            return
        if listing.trading:
            self._sales[listing].add(event.time, event.values["price"])
        else:
            self._unsure_until[listing] = event.time + WINDOW * SECOND

    on_away_trade = on_trade

    def on_bands(self, event: Event) -> None:
        listing, lower, upper = event.listing, event.values["lower"], event.values["upper"]
        # A lower band of zero may have been cut off there.
        if not (lower and upper and listing.keys.get("luld") and listing.shows_every_order):
            return
        reference, tick = (lower + upper) // 2, listing.stock_tick(upper)
        bands = f"the price bands of {dollars(lower)} and {dollars(upper)}"
        widths = self._widths(listing, reference)
        if all(abs(upper - reference - width) > tick for width in widths):
            text = f"{bands} should each be {dollars(widths[0])} from the reference price"
            self.report("luld", listing, text)
        elif (due := self._references(listing)) and all(abs(reference - each) > 2 * tick for each in due):
            self.report("luld", listing, f"{bands} lie around {dollars(reference)}, not {dollars(due[-1])}")

    def _widths(self, listing: Listing, reference: int) -> list[int]:
        """More than one where the previous close, or the time of today's, is not known."""
        declared, close = listing.declared, listing.previous_close
        bell = min(declared.time_of_day("closes", "16:00"), declared.time_of_day("primary-closes", "24:00"))
        is_late = 0 < bell - time_of_day(self.market.now) <= DOUBLED_FOR
        # In the small hours the clocks may change between now and the bell.
        lates = (is_late, not is_late) if listing in self._relisted or bell < 4 * HOUR else (is_late,)
        closes = _ANY_CLOSE if close is None else (close,)
        return [_width(listing.keys["luld"], each, reference, late) for each in closes for late in lates]

    def _references(self, listing: Listing) -> list[int]:
        """The last one, the first sale, or the mean. None at all where it may be any price."""
        now, sales = self.market.now, self._sales[listing]
        starts_afresh = now in (listing.opened, self._midnight) or listing in self._relisted
        if (
            starts_afresh
            or now <= self._unsure_until.get(listing, -1)
            or not (listing.lower and listing.upper)
        ):
            return []
        first = [] if sales.first is None else [sales.first]
        return [(listing.lower + listing.upper) // 2, *first, *sales.means(now)]


class Pauses(Check):
    """A pause follows 15 seconds with the national best bid at the upper band, or the offer at the lower."""

    def begin(self) -> None:
        self._since: dict[Listing, int] = {}
        self._nbbo_may_have_moved = False

    def on_self_help(self, event: Event) -> None:
        self._nbbo_may_have_moved = True

    def on_state(self, event: Event) -> None:
        listing = event.listing
        since = self._since.pop(listing, event.time)
        is_pause = (event.values["state"], event.values.get("reason")) == ("halted", "luld")
        if is_pause and listing.book_is_known and event.time - since < LIMIT_STATE:
            self.report(
                "luld", listing, "trading was paused before the NBBO had been at a band for 15 seconds"
            )

    def settle(self) -> None:
        market = self.market
        for listing in market.home_listings() if self._nbbo_may_have_moved else market.changed_listings:
            if listing.upper is None:
                continue
            if listing.national(True) == listing.upper or listing.national(False) == listing.lower:
                self._since.setdefault(listing, market.now)
            else:
                self._since.pop(listing, None)
        self._nbbo_may_have_moved = False


def _width(tier: int, close: int, reference: int, late: bool) -> int:
    if close > 3 * DOLLAR:
        usual = reference * (5 if tier == 1 else 10) // 100
    elif close >= 75 * CENT:
        usual = reference * 20 // 100
    else:
        usual = min(15 * CENT, reference * 75 // 100)
    return 2 * usual if late and (tier == 1 or close <= 3 * DOLLAR) else usual


def _bands(listing: Listing) -> str:
    return f"the price bands of {dollars(listing.lower)} and {dollars(listing.upper)}"
