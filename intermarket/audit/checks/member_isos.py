"""A member that marks an order ISO has sent ISOs for every protected quotation better than its limit."""

from collections import defaultdict, deque
from collections.abc import Iterable
from typing import NamedTuple

from intermarket.audit.checks.base import Check
from intermarket.audit.market.events import Event
from intermarket.audit.market.orders import Order, is_background
from intermarket.audit.market.quotations import Quotation
from intermarket.audit.units import SECOND, as_good, dollars

TOGETHER = SECOND  # orders that go to several venues at once reach them within this time of each other
IN_FLIGHT = SECOND // 10  # a quote that is younger may have changed after the member looked

Stream = tuple[str, str, bool, str]  # member, symbol, side and venue
Sides = dict[bool, Quotation | None]


class Iso(NamedTuple):
    time: int
    order: Order
    qty: int
    took_all: bool  # it was for all that its own venue showed at that moment
    # For each other venue, the quotations of which any one was to be swept.
    owed: list[list[Quotation]]


class MemberIsos(Check):
    def begin(self) -> None:
        self._unjudged: deque[Iso] = deque()
        # The ISOs that may be the sweep of one still to be judged, and the same by stream.
        self._recent: deque[Iso] = deque()
        self._streams: dict[Stream, deque[Iso]] = defaultdict(deque)
        # By symbol and venue: the quotes of the last moments, each with the time when it gave way.
        self._quotes: dict[tuple[str, str], deque[tuple[int, Sides]]] = defaultdict(deque)

    def on_away_quote(self, event: Event) -> None:
        venue, feed = event.values["venue"], event.listing.feed
        quotes = self._quotes[event.listing.symbol, venue]
        if quotes and quotes[-1][0] == event.time:
            return  # the quote that it replaces stood for no time at all
        quotes.append((event.time, {bid: feed[bid].get(venue) for bid in (True, False)}))
        while quotes[0][0] < event.time - IN_FLIGHT:
            quotes.popleft()

    def on_accepted(self, event: Event) -> None:
        order = event.order
        if "iso" not in order.options or order.limit is None or is_background(order.member):
            return
        owed, took_all = [], False
        for quotation in self._protected(order):
            if quotation.venue == event.venue:
                took_all = order.qty >= quotation.qty and as_good(order.buy, quotation.price, order.limit)
                continue
            seen = [quotation, *self._earlier(order, quotation.venue)]
            better = [each for each in seen if each is not None and each.betters(order.limit)]
            if len(better) == len(seen):
                owed.append(better)
        iso = Iso(event.time, order, order.qty, took_all, owed)
        self._unjudged.append(iso)
        self._recent.append(iso)
        self._streams[_stream(order, event.venue)].append(iso)

    def settle(self) -> None:
        now = self.market.now
        while self._unjudged and self._unjudged[0].time + TOGETHER < now:
            self._judge(self._unjudged.popleft())

    def finish(self) -> None:
        while self._unjudged:
            self._judge(self._unjudged.popleft())

    def _protected(self, order: Order) -> list[Quotation]:
        """Each venue's protected quotation on the side that the order takes, home's included."""
        home = self.market.listing(self.market.home, order.listing.symbol)
        if not home.protects:
            return []
        bid = not order.buy
        found = [each for each in home.quotations(bid) if each.venue not in home.bypassed]
        own = home.own_quotation(bid) if home.book_is_known else None
        return found if own is None else [*found, own]

    def _earlier(self, order: Order, venue: str) -> list[Quotation | None]:
        """The venue's quotations that gave way while the order may have been in flight."""
        quotes = self._quotes.get((order.listing.symbol, venue), ())
        sides = [sides for ended, sides in quotes if ended > order.time - IN_FLIGHT]
        return [each[not order.buy] for each in sides if any(each.values())]

    def _judge(self, iso: Iso) -> None:
        self._forget_before(iso.time - TOGETHER)
        order = iso.order
        for quotations in iso.owed:
            sent = self._streams.get(_stream(order, quotations[0].venue), ())
            swept = _short_sweep(iso, sent, quotations)
            if swept is None:
                continue
            did = f"ISOs for only {swept} shares of" if swept else "no ISO for"
            text = (
                f"{order.id} is an ISO to {order.side} at {dollars(order.limit)} on {order.listing.venue}, "
                f"but {order.member} sent {did} {quotations[0]}"
            )
            self.blame("iso-sweep", order.member, iso.time, order.listing.symbol, text, order.id)

    def _forget_before(self, time: int) -> None:
        while self._recent and self._recent[0].time < time:
            order = self._recent.popleft().order
            stream = _stream(order, order.listing.venue)
            self._streams[stream].popleft()
            if not self._streams[stream]:
                del self._streams[stream]


def _stream(order: Order, venue: str) -> Stream:
    return order.member, order.listing.symbol, order.buy, venue


def _short_sweep(iso: Iso, sent: Iterable[Iso], quotations: list[Quotation]) -> int | None:
    """The shares sent for the venue's latest quotation. None if any one of its quotations was swept."""
    swept = [0] * len(quotations)
    for other in sent:
        if other.time > iso.time + TOGETHER:
            break
        if other.took_all and other.time <= iso.time:
            return None  # a sweep that came first has already changed the quote
        for at, quotation in enumerate(quotations):
            if as_good(other.order.buy, quotation.price, other.order.limit):
                swept[at] += other.qty
            if swept[at] >= quotation.qty:
                return None
    return swept[0]
