"""A side of a quote that trades out comes back at a worse price (CBOE Rules 53.24(b) and 52.1(d))."""

from typing import Final

from exchange.arrival import arrive
from exchange.cboe.priority import Priority
from exchange.cboe.quotes import Quotes
from exchange.checks import MAX_PRICE
from exchange.events import Trade
from exchange.listing import Listing
from exchange.mechanism import Replenisher
from exchange.order import Order
from exchange.refusal import Refusal
from exchange.shortsale import ShortSaleRule
from exchange.units import NO_PRICE, within

# For one incoming order. Without it a huge market order would chase a small offer for ever.
MAX_REGENERATIONS: Final = 1_000


class Regeneration(Replenisher):
    """Its state lasts for one action only, so it has none to store."""

    def __init__(self, listing: Listing, quotes: Quotes, priority: Priority) -> None:
        super().__init__("regeneration", listing)
        self._quotes = quotes
        self._priority = priority
        self._due: list[Order] = []  # sides that come back only after the order that is trading
        self._count = 0

    def refusal(self, order: Order) -> Refusal | None:
        if order.terms.options.get("regen", 1) < 1:
            return Refusal("not-eligible", "a quote regenerates at least one tick worse")
        return None

    def claim(self, order: Order, qty: int) -> bool:
        self._priority.ahead.clear()
        if not order.terms.quote:
            self._count = 0
        return False

    def on_trade(self, trade: Trade) -> None:
        for side in (trade.buyer, trade.seller):
            if side.leaves or "regen" not in side.terms.options:
                continue
            contra = trade.seller if side.buy else trade.buyer
            if trade.aggressor != contra.side() or self._is_restricted(contra):
                self._due.append(side)
            elif self._renew(side):
                side.arrived = self.listing.ledger.next_rank()
                self.listing.rest(side, side.leaves)
                self._priority.ahead.setdefault(side.price, {})[side.number] = trade.qty

    def step(self) -> bool:
        self._priority.ahead.clear()
        if not self._due:
            self._count = 0
            return False
        side = self._due.pop(0)
        if self._renew(side):
            arrive(self.listing, side)
        return True

    def more(self, order: Order, limit: int) -> int:
        if self._is_restricted(order):
            return 0
        sizes: list[int] = []
        for member in self._quotes.makers.members:
            side = self._quotes.side(member, not order.buy)
            if side is None or side.level is None or "regen" not in side.terms.options:
                continue
            if order.terms.stp and member == order.member:
                continue
            price = self._worse(side, side.price)
            for _ in range(MAX_REGENERATIONS):
                if price == NO_PRICE or not within(order.buy, price, limit):
                    break
                sizes.append(_entered_size(side))
                price = self._worse(side, price)
        return sum(sorted(sizes)[:MAX_REGENERATIONS])

    def _is_restricted(self, order: Order) -> bool:
        """Such a short sale may take an odd lot, but not the round lot that comes back as the best bid."""
        rule = self.listing.find("short-sale") if order.terms.short else None
        return isinstance(rule, ShortSaleRule) and rule.restricts(order)

    def _renew(self, side: Order) -> bool:
        price = self._worse(side, side.price)
        if price == NO_PRICE or self._count >= MAX_REGENERATIONS:
            return False
        self._count += 1
        size = _entered_size(side)
        side.remember("size", size)
        side.price = side.limit = price
        side.qty += size
        side.leaves = size
        self.listing.ledger.touch(side)
        self.listing.announce("regenerated", (side.id, size, price))
        return True

    def _worse(self, side: Order, price: int) -> int:
        count: int = side.terms.options["regen"]
        price = self.listing.rules.ticks.moved(price, -count if side.buy else count)
        return price if 0 < price <= MAX_PRICE else NO_PRICE


def _entered_size(side: Order) -> int:
    return side.recall("size", side.qty)
