"""Rule 610(d): home displays no order that locks or crosses a protected quotation, or its own book."""

from intermarket.audit.checks.base import Check
from intermarket.audit.market.events import Event
from intermarket.audit.market.listing import Listing
from intermarket.audit.market.orders import Order
from intermarket.audit.market.quotations import Quotation
from intermarket.audit.units import as_good, dollars


class Locks(Check):
    def begin(self) -> None:
        self._uncovered: dict[Order, tuple[int, Quotation]] = {}  # by an opening, each with its place
        self._reported: set[Order] = set()
        self._regenerated: Order | None = None

    def on_rested(self, event: Event) -> None:
        order, listing, price = event.order, event.listing, event.values["price"]
        if not (listing.trading and event.values["display"] > 0) or order.keeps_place:
            return
        self._uncovered.pop(order, None)
        # A quote that regenerates only retreats from a price at which it was displayed.
        quotation = None if order is self._regenerated else self._locked(order, price)
        if quotation and not (order.is_routable and (order.found_crossed or not listing.book_is_known)):
            self._report(order, price, quotation, "")

    def on_regenerated(self, event: Event) -> None:
        self._regenerated = event.order

    def on_state(self, event: Event) -> None:
        if event.values["state"] == "trading":
            for order in event.listing.orders:
                if order.shown and (quotation := self._locked(order, order.price)):
                    self._uncovered[order] = (order.placed, quotation)

    def settle(self) -> None:
        self._regenerated = None
        if self._uncovered:
            for order, (placed, quotation) in self._uncovered.items():
                if order.shown and order.placed == placed and order.listing.trading:
                    self._report(order, order.price, quotation, " after the opening")
            self._uncovered.clear()
        for listing in self.market.changed_listings:
            if not (listing.orders and listing.trading):
                continue
            self._check_own_book(listing)
            if listing.book_is_known and listing.protects:
                self._check_left_behind(listing, True)
                self._check_left_behind(listing, False)

    def _check_own_book(self, listing: Listing) -> None:
        bid, ask = listing.book[True].best_showing(1), listing.book[False].best_showing(1)
        if bid is None or ask is None or bid.price < ask.price or listing.legs:
            return
        price, since = listing.quote_lock
        period = listing.declared.duration("quote-lock", "1s")
        in_quote_lock = bid.price == ask.price == price and self.market.now <= since + period
        if in_quote_lock and listing.rulebook == "hybrid":
            return
        buyer, seller = next(iter(bid.displayed)), next(iter(ask.displayed))
        if not self._reported.issuperset((buyer, seller)):
            self._reported.update((buyer, seller))
            text = f"{buyer.id} bids {dollars(bid.price)} and {seller.id} offers {dollars(ask.price)}"
            self.report("lock", listing, f"{text} in the same book", buyer.id, seller.id)

    def _check_left_behind(self, listing: Listing, buy: bool) -> None:
        """Unless the market is crossed, a displayed order that an away quotation has passed arrives again."""
        level = listing.book[buy].best_showing(1)
        quotation = level and listing.binding(not buy, self.market.now)
        if level and quotation and quotation.betters(level.price):
            order = next(iter(level.displayed))
            if order not in self._reported and not listing.may_be_crossed(self.market.now):
                self._report(order, level.price, quotation, ", and the market is not crossed")

    def _locked(self, order: Order, price: int) -> Quotation | None:
        listing = order.listing
        quotation = listing.binding(not order.buy, self.market.now) if listing.protects else None
        return quotation if quotation and as_good(order.buy, quotation.price, price) else None

    def _report(self, order: Order, price: int, quotation: Quotation, when: str) -> None:
        self._reported.add(order)
        verb = "locks" if quotation.price == price else "crosses"
        text = f"{order.id}, displayed at {dollars(price)}, {verb} {quotation}{when}"
        self.report("lock", order.listing, text, order.id)
