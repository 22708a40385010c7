"""Odd lots stay out of the book and trade with a market maker (CBOE Rule 52.8)."""

from exchange.arrival import arrive
from exchange.cboe.opening import SinglePriceOpening
from exchange.cboe.prices import national_best
from exchange.cboe.quotes import Quotes
from exchange.ladder import Ladder
from exchange.listing import Listing
from exchange.mechanism import Mechanism
from exchange.order import Order, arrival
from exchange.refusal import Refusal
from exchange.units import NO_ASK, NO_BID, NO_PRICE, within


class OddLots(Mechanism):
    def __init__(self, listing: Listing, quotes: Quotes, opening: SinglePriceOpening) -> None:
        super().__init__("odd-lots", listing)
        self._quotes = quotes
        self._makers = quotes.makers
        self._opening = opening
        self._buys = Ladder()
        self._sells = Ladder()
        self._for_opening: dict[int, Order] = {}  # market and opening-only orders
        self._printed: dict[int, None] = {}  # the prices of this action's last sales

    def refusal(self, order: Order) -> Refusal | None:
        if not self._is_odd(order) or self._makers.dealer():
            return None
        resting = self.listing.venue.orders.get(order.id)
        if resting is not None and resting.limit == order.limit:
            return None  # a replace that only lowers the quantity
        lack = f"{self._makers.dpm} has been logged out" if self._makers.dpm else f"{order.symbol} has none"
        return Refusal("not-eligible", f"an odd lot needs a DPM, and {lack}")

    def claim(self, order: Order, qty: int) -> bool:
        listing = self.listing
        if not (self._makers.dpm and self._is_odd(order)) or order.returns or self._opening.has_missed(order):
            return False
        terms = order.terms
        order.price = order.limit
        if listing.trading and order.limit == NO_PRICE:
            self._fill_at_market(order)
        elif listing.trading and self._dpm_reaches(order) and self._can_deal(order, order.limit):
            self._fill(order, self._makers.dpm, order.limit)
        elif terms.immediate:
            listing.cancel_shares(order, qty, "fok" if terms.fok else "ioc")
        elif "its" in terms.options:
            listing.cancel_shares(order, qty, "expired")
        else:
            self.hold(order, qty)
        return True

    def restore(self, order: Order) -> None:
        if order.limit != NO_PRICE:
            (self._buys if order.buy else self._sells).add(_rung(order), order)
        if order.limit == NO_PRICE or "opening" in order.terms.options:
            self._for_opening[order.number] = order

    def forget(self, order: Order) -> None:
        if order.limit != NO_PRICE:
            (self._buys if order.buy else self._sells).remove(_rung(order), order)
        self._for_opening.pop(order.number, None)

    def on_sale(self, venue: str, qty: int, price: int) -> None:
        if self.listing.trading and (self._buys.reaches(price) or self._sells.reaches(-price)):
            self._printed[price] = None

    def on_open(self) -> None:
        listing = self.listing
        price = self._opening.price
        if price != NO_PRICE:
            self._printed[price] = None
        for order in list(self._for_opening.values()):
            if price != NO_PRICE and order.limit in (NO_PRICE, price) and self._can_deal(order, price):
                self.release(order)
                self._makers.deal(order, self._makers.dpm, order.leaves, price, "opening")
            elif "opening" in order.terms.options:
                listing.withdraw(order, "expired")

    def step(self) -> bool:
        if self._for_opening:
            # There was no opening price, so these arrive now that the book has formed.
            order = next(iter(self._for_opening.values()))
            self.release(order)
            arrive(self.listing, order)
            return True
        if self._buys.is_empty() and self._sells.is_empty():
            self._printed.clear()
            return False
        due: list[Order] = []
        for price in self._printed:
            due += self._buys.at(price) + self._sells.at(-price)
        self._printed.clear()
        for side in self._quotes.sides(self._makers.dpm):
            if side.level is not None:
                due += (self._sells if side.buy else self._buys).oldest_first(-_rung(side))
        filled = False
        for order in sorted(due, key=arrival):
            if order.holder is self and self._can_deal(order, order.limit):
                self.release(order)
                self._fill(order, self._makers.dpm, order.limit)
                filled = True
        return filled

    def step_while_stopped(self) -> bool:
        self._printed.clear()
        return False

    def _is_odd(self, order: Order) -> bool:
        terms = order.terms
        if order.qty >= self.listing.spec.lot or terms.quote or terms.part:
            return False
        return "cross" not in terms.options

    def _can_deal(self, order: Order, price: int) -> bool:
        return bool(self._makers.dealer()) and self.listing.permits(order, price)

    def _dpm_reaches(self, order: Order) -> bool:
        side = self._quotes.side(self._makers.dpm, not order.buy)
        return side is not None and side.level is not None and within(order.buy, side.price, order.limit)

    def _fill_at_market(self, order: Order) -> None:
        listing = self.listing
        price = national_best(listing, not order.buy)
        if price in (NO_ASK, NO_BID) or not self._can_deal(order, price):
            listing.cancel_shares(order, order.leaves, "no-liquidity")
            return
        level = listing.book.side(not order.buy).by_price.get(price)
        quoting = None if level is None else level.first
        while quoting is not None and not quoting.terms.quote:
            quoting = quoting.behind
        self._fill(order, self._makers.dpm if quoting is None else quoting.member, price)

    def _fill(self, order: Order, maker: str, price: int) -> None:
        crossed = self.listing.rules.protection.is_crossed(self.listing)
        self._makers.deal(order, maker, order.leaves, price, "crossed" if crossed else "odd-lot")


def _rung(order: Order) -> int:
    return order.limit if order.buy else -order.limit
