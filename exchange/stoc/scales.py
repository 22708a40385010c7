"""Scale orders. Each rung of the ladder is a silent order in the book, under the ID of the whole."""

from typing import Any, Final

from exchange.arrival import arrive
from exchange.checks import MAX_PRICE
from exchange.events import Trade
from exchange.listing import Listing
from exchange.mechanism import Mechanism
from exchange.order import Order
from exchange.refusal import Refusal
from exchange.terms import Terms
from exchange.units import NO_PRICE, format_price, within

MAX_RUNGS: Final = 1_000
_INHERITED: Final = ("customer", "stp", "short", "short-exempt", "post-only", "opening")


class Scales(Mechanism):
    """It holds the whole order, and passes on to it what happens to its rungs."""

    def __init__(self, listing: Listing) -> None:
        super().__init__("scales", listing)
        self.awake = False
        self._ladders: dict[str, dict[int, Order]] = {}  # by the order's ID: its open rungs, the best first
        self._entering = False
        listing.book.watchers.append(self)

    def refusal(self, order: Order) -> Refusal | None:
        if "scale" not in order.terms.options:
            return None
        size, step = order.terms.options["scale"]
        if order.limit == NO_PRICE or step <= 0:
            return Refusal("not-eligible", "a scale order needs a limit price, and a step above zero")
        lot = self.listing.spec.lot
        if min(size, order.qty) < lot or order.qty > size * MAX_RUNGS:
            return Refusal(
                "quantity", f"a scale order has at most {MAX_RUNGS:,} steps of {lot} shares or more"
            )
        for price in _prices(order, order.qty):
            if not 0 < price <= MAX_PRICE:
                return Refusal("price", f"a step of the scale would be priced at {format_price(price)}")
            if price % self.listing.rules.ticks.at(price):
                return Refusal("tick", f"a step of the scale, {format_price(price)}, falls between ticks")
        return None

    def claim(self, order: Order, qty: int) -> bool:
        if order.terms.rung:
            return self._claim_rung(order)
        given = order.terms.options
        if "scale" not in given or ("opening" in given and self.listing.trading):
            return False
        options: dict[str, Any] = {word: given[word] for word in _INHERITED if word in given}
        terms, size = Terms({**options, "rung": True, "no-route": True}), given["scale"][0]
        prices = _prices(order, qty)
        rungs = [
            self._make(order, min(size, qty - at * size), price, terms) for at, price in enumerate(prices)
        ]
        self._ladders[order.id] = {rung.number: rung for rung in rungs}
        self.hold(order, qty)
        self._enter(order, rungs)
        return True

    def restore(self, order: Order) -> None:
        """Its rungs come back with the book."""

    def forget(self, order: Order) -> None:
        for rung in self._rungs(order):
            self._trim(rung, rung.leaves)

    def shrink(self, order: Order, qty: int) -> None:
        """A lower quantity comes off the far end of the ladder."""
        order.held -= qty
        self._trim_in_turn(self._rungs(order)[::-1], qty)

    def on_rest(self, order: Order) -> None:
        """Only a restart brings a rung that is not known."""
        if order.terms.rung and order.number not in self._ladders.setdefault(order.id, {}):
            ladder = self._ladders[order.id]
            is_last = not ladder or order.number > next(reversed(ladder))
            ladder[order.number] = order
            if not is_last:
                self._ladders[order.id] = dict(sorted(ladder.items()))

    def on_placed(self, order: Order) -> None:
        if order.terms.rung:
            self._announce(order)
            self._follow(self._whole(order))

    def on_trade(self, trade: Trade) -> None:
        if trade.buyer.terms.rung:
            trade.buyer = self._fill(trade.buyer, trade)
        if trade.seller.terms.rung:
            trade.seller = self._fill(trade.seller, trade)

    def on_cancel(self, order: Order, qty: int, reason: str) -> None:
        if not order.terms.rung or reason == "ioc":  # which is only the end of `_take_together`
            return
        self._announce(order)
        whole = self._pass_up(order, qty)
        if reason == "self-trade":
            self.release(whole)
            qty = whole.leaves
        self.listing.cancel_shares(whole, qty, reason)

    def _claim_rung(self, rung: Order) -> bool:
        """The first to arrive again, as after an opening, brings the others that have left the book."""
        if self._entering:
            return False
        whole = self._whole(rung)
        self._enter(whole, [each for each in self._rungs(whole) if each.holder is None])
        return True

    def _enter(self, whole: Order, rungs: list[Order]) -> None:
        """These rungs are in hand, the best first."""
        self._entering = True
        if self.listing.trading and not whole.terms.post_only:
            self._take_together(whole, rungs)
        for rung in rungs:
            if rung.leaves:
                arrive(self.listing, rung)
        self._entering = False

    def _take_together(self, whole: Order, rungs: list[Order]) -> None:
        """All the rungs that reach a price take it as one order, so each resting order trades once."""
        terms = Terms({**rungs[0].terms.options, "ioc": True})
        wanted = sum([rung.leaves for rung in rungs])
        for last in reversed(rungs[1:]):
            if not last.leaves:
                return
            if self._meets_interest(last):
                taker = self._make(whole, wanted, last.limit, terms)
                arrive(self.listing, taker)
                self._trim_in_turn(rungs, taker.filled)
                wanted -= taker.filled
            wanted -= last.leaves

    def _meets_interest(self, rung: Order) -> bool:
        level, improver = self.listing.book.side(not rung.buy).best(), self.listing.rules.improver
        if level is not None and within(rung.buy, level.price, rung.limit):
            return True
        flashed = NO_PRICE if improver is None else improver.price_for(rung)
        return flashed != NO_PRICE and within(rung.buy, flashed, rung.limit)

    def _make(self, whole: Order, qty: int, price: int, terms: Terms) -> Order:
        rung = Order(whole.id, whole.member, whole.symbol, whole.buy, qty, price, terms)
        rung.quiet = True
        rung.number = self.listing.ledger.next_number()
        return rung

    def _fill(self, rung: Order, trade: Trade) -> Order:
        whole = self._pass_up(rung, trade.qty)
        self.listing.fill(whole, trade.qty, trade.price, trade, trade.venue)
        return whole

    def _pass_up(self, rung: Order, qty: int) -> Order:
        """The rung has lost `qty` shares. Returns the whole order, with as many taken into hand."""
        whole = self._whole(rung)
        whole.held -= qty
        if not whole.held:
            whole.holder = None
        self._drop_if_spent(rung)
        self._follow(whole)
        return whole

    def _follow(self, whole: Order) -> None:
        """The order works at the price of its best rung."""
        ladder = self._ladders.get(whole.id)
        if ladder:
            whole.price = next(iter(ladder.values())).price
            self.listing.ledger.touch(whole)

    def _trim_in_turn(self, rungs: list[Order], qty: int) -> None:
        for rung in rungs:
            part = min(rung.leaves, qty)
            if part:
                self._trim(rung, part)
                qty -= part

    def _trim(self, rung: Order, qty: int) -> None:
        rung.leaves -= qty
        self.listing.ledger.touch(rung)
        if rung.level is not None:
            self.listing.book.shrink(rung, qty)
            self._announce(rung)
        self._drop_if_spent(rung)

    def _drop_if_spent(self, rung: Order) -> None:
        ladder = self._ladders.get(rung.id, {})
        if not rung.leaves and ladder.pop(rung.number, None) is not None and not ladder:
            del self._ladders[rung.id]

    def _whole(self, rung: Order) -> Order:
        return self.listing.venue.orders[rung.id]

    def _rungs(self, whole: Order) -> list[Order]:
        return list(self._ladders.get(whole.id, {}).values())

    def _announce(self, rung: Order) -> None:
        self.listing.announce("rung", (rung.id, rung.held, rung.price))


def _prices(order: Order, qty: int) -> list[int]:
    size, step = order.terms.options["scale"]
    return [order.limit + (-step if order.buy else step) * rung for rung in range((qty + size - 1) // size)]
