"""One symbol at one venue: its book, its state and, at home, the feed."""

from collections.abc import Iterator
from typing import Any

from intermarket.audit.market.book import Side
from intermarket.audit.market.declared import Declared
from intermarket.audit.market.orders import Arrival, Order
from intermarket.audit.market.quotations import Quotation
from intermarket.audit.units import CENT, DOLLAR, as_good


class Listing:
    def __init__(
        self, venue: str, symbol: str, keys: dict[str, Any], bypassed: set[str], *, home: bool, complete: bool
    ) -> None:
        self.venue = venue
        self.symbol = symbol
        self.home = home
        self.configure(keys)
        self.shows_every_order = home and complete  # events never show an away venue's house quote
        self.untraced_scales: set[Order] = set()  # scale orders whose rungs the events no longer tell apart
        self.declared = Declared([])
        self.makers: dict[str, str] = {}  # each one's role
        self.quotes: dict[tuple[str, bool], Order] = {}  # each maker's latest sides
        self.legs: dict[Listing, int] = {}  # of a strategy, with their ratios
        self.firm = True
        self.quote_lock = (0, 0)  # the price at which makers' quotes last locked, and since when
        self.recorded: dict[bool, int | None] = {}  # the protected prices, where recorded flow is in the book
        self.state = "trading"
        self.trading = True
        self.opening = False  # it has begun to trade, and so far made only opening trades
        self.opened = -1  # when it last began to trade
        # These three are None where they are not known.
        self.previous_close: int | None = None
        self.last_sale: int | None = None
        self.closing_sale: int | None = None  # the last sale when it last closed
        self.lower: int | None = None  # the price bands
        self.upper: int | None = None
        self.short_sales_restricted = False
        self.orders: dict[Order, None] = {}
        self.book = {True: Side(True), False: Side(False)}  # these three are by whether the side buys
        self.midpoint_orders: dict[bool, dict[Order, None]] = {True: {}, False: {}}
        self.feed: dict[bool, dict[str, Quotation]] = {True: {}, False: {}}
        self.bypassed = bypassed  # the venues under self-help
        self.before_self_trade: list[Arrival] = []  # the NBBO before each cancel that prevented one

    def configure(self, keys: dict[str, Any]) -> None:
        self.keys = keys
        self.rulebook: str = keys.get("rulebook", "ise") if self.home else "ise"
        self.lot: int = max(keys.get("lot", 100), 1)
        self.protects = keys.get("order-protection") is not False

    @property
    def book_is_known(self) -> bool:
        return self.shows_every_order and not self.untraced_scales

    @property
    def dpm(self) -> str:
        return next((member for member, role in self.makers.items() if role != "maker"), "")

    @property
    def first_leg(self) -> "Listing":
        """A strategy follows the settings of its first option leg, or else of its first leg."""
        return next((leg for leg in self.legs if leg.rulebook == "hybrid"), next(iter(self.legs), self))

    @property
    def enforces_exposure(self) -> bool:
        return (self if self.declared.word("exposure") else self.first_leg).declared.is_on("exposure")

    @property
    def leg_size(self) -> int:
        """What a ratio of 1 stands for in a strategy."""
        return 1 if self.rulebook == "hybrid" else 100

    @property
    def in_session(self) -> bool:
        return self.state not in ("pre-open", "closed")

    def stock_tick(self, price: int) -> int:
        return (self.keys.get("tick") or CENT) if price >= DOLLAR else CENT // 100

    def has_fallen(self, price: int, percent: int) -> bool:
        """Whether a sale at this price is surely that far below the previous close."""
        close = self.previous_close
        return close is not None and self.shows_every_order and price * 100 <= close * (100 - percent)

    def better_quotations(self, price: int) -> list[Quotation]:
        """The away protected quotations that a trade at this price goes through."""
        return [each for bid in (True, False) for each in self.quotations(bid) if each.betters(price)]

    def passed_over(self, price: int) -> list[int]:
        """The best displayed prices of this book that a trade at this price goes through."""
        best = [(buy, side.best_showing(1)) for buy, side in self.book.items()]
        return [level.price for buy, level in best if level and not as_good(buy, level.price, price)]

    def within_bands(self, price: int) -> bool:
        return (self.lower is None or price >= self.lower) and (self.upper is None or price <= self.upper)

    def quotations(self, bid: bool) -> Iterator[Quotation]:
        """The away protected bids, or offers. One that is beyond a price band cannot trade."""
        band = self.upper if bid else self.lower
        for quotation in self.feed[bid].values():
            if band is None or not quotation.betters(band):
                yield quotation

    def binding(self, bid: bool, now: int) -> Quotation | None:
        """The best away quotation that home has neither dealt with nor bypassed."""
        best = None
        for quotation in self.quotations(bid):
            is_better = best is None or quotation.betters(best.price)
            if is_better and quotation.venue not in self.bypassed and quotation.left(now):
                best = quotation
        return best

    def protected(self, bid: bool) -> int | None:
        """This venue's own protected price."""
        if not (self.trading and self.firm):
            return None
        level = self.book[bid].best_showing(self.lot)
        return better_of(bid, None if level is None else level.price, self.recorded.get(bid))

    def own_quotation(self, bid: bool) -> Quotation | None:
        """This venue's protected quotation, as far as its orders' events show it."""
        level = self.book[bid].best_showing(self.lot) if self.trading and self.firm else None
        if level is None:
            return None
        return Quotation(self.venue, bid, level.price, level.shown - level.shown % self.lot)

    def away(self, bid: bool) -> int | None:
        prices = [each.price for each in self.quotations(bid) if each.venue not in self.bypassed]
        return (max if bid else min)(prices, default=None)

    def national(self, bid: bool) -> int | None:
        return better_of(bid, self.away(bid), self.protected(bid))

    def may_be_crossed(self, now: int) -> bool:
        """In home's view. At the instant when a sweep lapses, the events do not say if it has yet."""
        bid, ask = self.binding(True, now + 1), self.binding(False, now + 1)
        best_bid = better_of(True, bid.price if bid else None, self.protected(True))
        best_ask = better_of(False, ask.price if ask else None, self.protected(False))
        return best_bid is not None and best_ask is not None and best_bid > best_ask

    def arrival(self, now: int) -> Arrival:
        bid, ask = self.national(True), self.national(False)
        crossed = bid is not None and ask is not None and bid > ask and self.may_be_crossed(now)
        return Arrival(crossed, bid, ask)

    def is_restricted(self, order: Order) -> bool:
        """Whether it is a short sale while Rule 201's price test is on."""
        return self.short_sales_restricted and "short" in order.options

    def fails_price_test(self, order: Order, price: int) -> bool:
        """Rule 201: whether this is a restricted short sale at or below the national best bid."""
        if not self.is_restricted(order):
            return False
        bid = self.national(True)
        return bid is not None and price <= bid


def better_of(bid: bool, one: int | None, other: int | None) -> int | None:
    if one is None or other is None:
        return other if one is None else one
    return max(one, other) if bid else min(one, other)


def midpoint(bid: int | None, ask: int | None) -> int | None:
    """None for a market that is one-sided or crossed."""
    return None if bid is None or ask is None or bid > ask else (bid + ask) // 2
