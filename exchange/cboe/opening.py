"""The single-price opening (CBOE Rules 51.3 and 52.2), and the book while a symbol is not trading."""

from typing import Any

from exchange.allocation import Share
from exchange.cboe.prices import reaches
from exchange.cboe.priority import Priority, trade_in_pairs
from exchange.cboe.single_price import opening_price
from exchange.cboe.spec import CboeSpec
from exchange.checks import MAX_PRICE
from exchange.listing import Listing
from exchange.mechanism import Opening
from exchange.order import Order
from exchange.units import NO_PRICE


class SinglePriceOpening(Opening):
    """As the primary market it finds the price. Otherwise it waits for the primary's first print."""

    def __init__(self, listing: Listing, spec: CboeSpec, priority: Priority) -> None:
        super().__init__(listing)
        self.awake = True
        self.price = NO_PRICE  # of the opening that is under way, once it is known
        self._spec = spec
        self._priority = priority
        self._is_primary = spec.primary in ("", listing.venue.name)
        self._ends = 0
        self._too_late = 0  # the first rank of arrival that misses the opening trade, or 0

    def dump(self) -> Any:
        return [self.price, self._ends, self._too_late]

    def load(self, state: Any) -> None:
        self.price, self._ends, self._too_late = state

    def has_missed(self, order: Order) -> bool:
        """Whether it is an opening-only order that has come too late, and is about to be cancelled."""
        return self.listing.trading and "opening" in order.terms.options

    def claim(self, order: Order, qty: int) -> bool:
        listing = self.listing
        if listing.trading:
            if not self.has_missed(order):
                return False
            listing.cancel_shares(order, qty, "expired")
        elif order.terms.immediate:
            listing.cancel_shares(order, qty, "not-open")
        elif order.price == NO_PRICE or (order.holder is not None and order.level is None):
            return False  # it waits out of sight
        else:
            listing.rest(order, qty)
        return True

    def begin(self, reason: str) -> None:
        listing = self.listing
        period = self._spec.opening_period
        listing.day.set_state("pre-open", reason)
        listing.day.set_state("opening", reason)
        self.price = NO_PRICE
        self._ends = listing.ledger.clock.now + period
        self._too_late = listing.ledger.last_rank + 1 if period else 0
        if period:
            self.wake(self._ends, None)

    def before_stop(self, state: str) -> None:
        self.price = NO_PRICE
        self._too_late = 0

    def on_sale(self, venue: str, qty: int, price: int) -> None:
        if self.listing.state == "opening" and venue == self._spec.primary and self.price == NO_PRICE:
            self.price = price

    def step_while_stopped(self) -> bool:
        listing = self.listing
        if listing.state != "opening" or listing.ledger.clock.now < self._ends:
            return False
        if self.price == NO_PRICE and not self._is_primary:
            return False
        listing.day.open(listing.day.reason)
        return True

    def cross(self, orders: list[Order]) -> list[Order]:
        present = [order for order in orders if self._takes_part(order)]
        for order in present:
            # The bands that held it back ended when trading stopped.
            order.price = order.wanted_price()
        if self.price == NO_PRICE:
            self.price = self._permitted_price(present)
        if self.price != NO_PRICE:
            self._trade(present)
        for order in orders:
            if "opening" in order.terms.options and order.leaves:
                self.listing.withdraw(order, "expired")
        self._too_late = 0
        return orders

    def _takes_part(self, order: Order) -> bool:
        return not (order.terms.minimum or order.terms.post_only or 0 < self._too_late <= order.arrived)

    def _permitted_price(self, orders: list[Order]) -> int:
        """An order that a tick test or the short sale rule bars from the price has no say in it."""
        while True:
            price = self._find_price(orders)
            if price == NO_PRICE:
                return price
            counted = [
                each for each in orders if not reaches(each, price) or self.listing.permits(each, price)
            ]
            if len(counted) == len(orders):
                return price
            orders = counted

    def _find_price(self, orders: list[Order]) -> int:
        listing = self.listing
        low, high = 1, MAX_PRICE
        if not self._is_primary:
            # Forced open before the primary's print: at a price that trades through nobody.
            protection = listing.rules.protection
            low, high = max(protection.bound(listing, False), low), min(protection.bound(listing, True), high)
        reference = listing.close
        if reference == NO_PRICE and all(order.price == NO_PRICE for order in orders):
            reference = listing.last_sale
        return opening_price(*_by_side(orders), listing.rules.ticks, reference, low, high)

    def _trade(self, orders: list[Order]) -> None:
        listing, price = self.listing, self.price
        buys, sells = _by_side(
            [each for each in orders if reaches(each, price) and listing.permits(each, price)]
        )
        volume = min(sum([order.at_home() for order in buys]), sum([order.at_home() for order in sells]))
        trade_in_pairs(listing, self._allocate(buys, volume), self._allocate(sells, volume), price, "opening")

    def _allocate(self, orders: list[Order], qty: int) -> list[Share]:
        """Market orders first, then better prices, then the symbol's allocation."""
        by_rank: dict[int, list[Order]] = {}
        for order in orders:
            rank = -order.price if order.buy and order.price != NO_PRICE else order.price
            by_rank.setdefault(rank, []).append(order)
        shares: list[Share] = []
        for rank in sorted(by_rank):
            claims = [Share(order, order.at_home()) for order in by_rank[rank]]
            for share in self._priority.scheme.divide(claims, qty, self._priority.standing(by_rank[rank])):
                shares.append(share)
                qty -= share.qty
        return shares


def _by_side(orders: list[Order]) -> tuple[list[Order], list[Order]]:
    return [order for order in orders if order.buy], [order for order in orders if not order.buy]
