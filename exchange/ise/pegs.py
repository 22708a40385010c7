"""Pegged orders: displayed in the book, at a price that follows the NBBO.

Resting pegs are grouped by what they follow, and then by offset and price. So an action that moves no
reference looks at no order, and one that does looks only at the orders that must move.
"""

from typing import Final

from exchange.listing import Listing
from exchange.mechanism import Mechanism
from exchange.order import Order
from exchange.refusal import Refusal
from exchange.units import NO_ASK, NO_BID, NO_PRICE, within

_KINDS: Final = ("primary", "market", "mid")
_UNKNOWN: Final = -1


class Family:
    """The resting pegs that follow one price. None is looked at until that price changes."""

    def __init__(self, buy: bool, kind: str) -> None:
        self.buy = buy
        self.kind = kind
        self.reference = _UNKNOWN  # the price for which they are all in place
        self.groups: dict[tuple[int, int], dict[int, Order]] = {}  # by offset and pegged price


class Pegs(Mechanism):
    def __init__(self, listing: Listing) -> None:
        super().__init__("pegs", listing)
        self.awake = False
        self._families: list[Family] = []
        listing.book.watchers.append(self)

    def refusal(self, order: Order) -> Refusal | None:
        if not order.tracks():
            return None
        if order.terms.peg not in _KINDS:
            return Refusal("not-eligible", "a peg is primary, market or mid")
        if order.recall("peg", NO_PRICE) == NO_PRICE and self._price_now(order) == NO_PRICE:
            return Refusal("not-eligible", f"the NBBO of {order.symbol} has no price for the peg to follow")
        return None

    def claim(self, order: Order, qty: int) -> bool:
        if order.holder is None:
            self.reprice(order)
        return False

    def reprice(self, order: Order) -> None:
        """Put an order that is in hand at its pegged price. With nothing to follow, it stays put."""
        if not order.tracks():
            return
        price = self._price_now(order)
        if price == NO_PRICE:
            price = order.wanted_price()
        order.converted = not within(order.buy, price, order.limit)
        order.remember("peg", price)
        order.price = order.wanted_price()
        self.listing.ledger.touch(order)
        family = self._family(order)
        if family is not None and family.reference != self._reference(order.buy, family.kind):
            family.reference = _UNKNOWN

    def on_rest(self, order: Order) -> None:
        if not order.tracks():
            return
        family = self._family(order)
        if family is None:
            family = Family(order.buy, order.terms.peg)
            self._families.append(family)
        family.groups.setdefault((order.terms.offset, order.wanted_price()), {})[order.number] = order
        self.set_awake(True)

    def on_leave(self, order: Order) -> None:
        family = self._family(order) if order.tracks() else None
        if family is None:
            return
        key = (order.terms.offset, order.wanted_price())
        del family.groups[key][order.number]
        if not family.groups[key]:
            del family.groups[key]
        if not family.groups:
            self._families.remove(family)
            self.set_awake(bool(self._families))

    def collect_movers(self, movers: list[Order]) -> None:
        while True:
            at_limit: list[Order] = []
            moving: list[Order] = []
            for family in self._families:
                self._review(family, moving, at_limit)
            if not at_limit:
                movers.extend(moving)
                return
            # These stop tracking without a move. They now count in the price that the others follow.
            for order in at_limit:
                self.on_leave(order)
                self.listing.book.unpeg(order)
                self.listing.ledger.touch(order)
            for family in self._families:
                family.reference = _UNKNOWN

    def _review(self, family: Family, moving: list[Order], at_limit: list[Order]) -> None:
        reference = self._reference(family.buy, family.kind)
        if reference == family.reference:
            return
        family.reference = reference
        for (offset, pegged), orders in family.groups.items():
            price = self._price(family.buy, reference, offset)
            if price not in (pegged, NO_PRICE):
                for order in orders.values():
                    stays = pegged == order.limit and not within(order.buy, price, pegged)
                    (at_limit if stays else moving).append(order)

    def _family(self, order: Order) -> Family | None:
        for family in self._families:
            if family.buy == order.buy and family.kind == order.terms.peg:
                return family
        return None

    def _price_now(self, order: Order) -> int:
        return self._price(order.buy, self._reference(order.buy, order.terms.peg), order.terms.offset)

    def _price(self, buy: bool, reference: int, offset: int) -> int:
        if reference == NO_PRICE or reference + offset <= 0:
            return NO_PRICE
        return self.listing.rules.ticks.passive(buy, reference + offset) or NO_PRICE

    def _reference(self, buy: bool, kind: str) -> int:
        if kind != "mid":
            return self._best(buy == (kind == "primary"))
        bid, ask = self._best(True), self._best(False)
        return NO_PRICE if NO_PRICE in (bid, ask) else (bid + ask) // 2

    def _best(self, bid: bool) -> int:
        """The national best bid, or offer, without our own pegs."""
        listing = self.listing
        price = listing.outside.peg_reference(bid)
        if listing.trading:
            home = listing.book.side(bid).unpegged.price()
            price = max(price, home) if bid else min(price, home)
        return price if NO_BID < price < NO_ASK else NO_PRICE
