"""Crossing in open outcry (CBOE Rule 6.74): the crowd, and who fills the original order in turn."""

from typing import Any, Final

from exchange.allocation import Share, merged
from exchange.arrival import arrive, refresh_reserves
from exchange.cboe.crossing import Crossing
from exchange.cboe.prices import best_of, home_best, reaches
from exchange.cboe.priority import Priority
from exchange.cboe.scheme import Standing, by_time, equally
from exchange.hybrid.penny import shown_orders
from exchange.hybrid.sal import end_sal
from exchange.hybrid.spec import SeriesSpec
from exchange.listing import Listing
from exchange.order import Order
from exchange.refusal import Refusal
from exchange.units import NO_PRICE, format_price

MAX_CROWD: Final = 1_000
_CAP: Final = 40  # percent of the original order, for the broker's and the DPM's entitlements together
_CROSS_WORDS: Final = frozenset({"cross", "g", "contra", "customer", "gtc", "preferred", "fee-exempt"})
_CROWD_WORDS: Final = frozenset({"crowd", "together", "g", "no-route", "fee-exempt"})
_FLOOR_WORDS: Final = frozenset({"g", "contra", "together"})  # which no electronic order may have


class _Turns:
    """The original order's contracts, as they are given out at one price."""

    def __init__(self, qty: int) -> None:
        self.left = qty
        self.shares: list[Share] = []
        self._given: dict[int, int] = {}

    def sizes(self, orders: list[Order]) -> list[int]:
        return [order.at_home() - self._given.get(order.number, 0) for order in orders]

    def give(self, orders: list[Order], parts: list[int]) -> int:
        for at, part in enumerate(parts):
            if part:
                self.shares.append(Share(orders[at], part))
                self._given[orders[at].number] = self._given.get(orders[at].number, 0) + part
                self.left -= part
        return sum(parts)

    def by_time(self, orders: list[Order], most: int) -> int:
        return self.give(orders, by_time(self.sizes(orders), max(min(most, self.left), 0)))

    def equally(self, orders: list[Order]) -> None:
        self.give(orders, equally(self.sizes(orders), self.left))

    def in_sequence(self, crowd: list[Order]) -> None:
        moments: dict[int, list[Order]] = {}
        for order in crowd:
            moments.setdefault(order.recall("moment", 0), []).append(order)
        for together in moments.values():
            self.equally(together)

    def by_scheme(self, orders: list[Order], priority: Priority) -> None:
        claims = [Share(orders[at], size) for at, size in enumerate(self.sizes(orders)) if size]
        shares = priority.scheme.divide(claims, self.left, Standing())
        self.give([share.order for share in shares], [share.qty for share in shares])


class Floor(Crossing):
    """It holds what the crowd has voiced, until the next cross."""

    def __init__(self, listing: Listing, spec: SeriesSpec, priority: Priority) -> None:
        super().__init__(listing)
        self._spec = spec
        self._priority = priority
        self._crowd: dict[int, Order] = {}
        self._moment = 0  # when the last of the crowd spoke, as a rank

    def dump(self) -> Any:
        return self._moment or None

    def load(self, state: Any) -> None:
        self._moment = state

    def refusal(self, order: Order) -> Refusal | None:
        options = order.terms.options
        if "crowd" in options and order.limit == NO_PRICE:
            return Refusal("not-eligible", "the crowd's interest needs a price")
        if "crowd" in options and not order.number and len(self._crowd) >= MAX_CROWD:
            return Refusal("not-eligible", f"the crowd may voice {MAX_CROWD:,} bids and offers for one cross")
        if "cross" in options and order.number:
            return None
        if "crowd" in options:
            stray = [word for word in options if word not in _CROWD_WORDS]
        elif "cross" in options:
            stray = [word for word in options if word not in _CROSS_WORDS]
        else:
            stray = [word for word in options if word in _FLOOR_WORDS]
        return Refusal("not-eligible", f"{stray[0]} does not go with this kind of order") if stray else None

    def claim(self, order: Order, qty: int) -> bool:
        if "crowd" not in order.terms.options:
            return False
        if "together" not in order.terms.options or order.recall("moment", 0) or not self._moment:
            self._moment = order.arrived
        order.remember("moment", self._moment)
        self.hold(order, qty)
        return True

    def restore(self, order: Order) -> None:
        self._crowd[order.number] = order

    def forget(self, order: Order) -> None:
        del self._crowd[order.number]

    def cross_refusal(self, order: Order, contra: Order) -> Refusal | None:
        bid, ask = self._market(True), self._market(False)
        if bid <= order.price <= ask:
            return None
        side = f"bid of {format_price(bid)}" if order.price < bid else f"offer of {format_price(ask)}"
        return Refusal(
            "trade-through", f"a cross must be at or inside the market, and this is through the {side}"
        )

    def cross(self, order: Order, contra: Order) -> None:
        listing, buy, price = self.listing, order.buy, order.price
        end_sal(listing, buy, price, order.member)
        crowd = [each for each in self._crowd.values() if each.buy != buy and reaches(each, price)]
        # One of the crowd may better the price, as far as the market on the original order's side.
        by_price: dict[int, list[Order]] = {}
        for each in crowd:
            by_price.setdefault(best_of(not buy, each.price, self._market(buy)), []).append(each)
        for improved in sorted(by_price.keys() - {price}, reverse=not buy):
            turns = _Turns(order.leaves)
            turns.in_sequence(by_price[improved])
            self._trade(order, turns, improved)
        self._trade(order, self._turns(order, contra, by_price.get(price, [])), price)
        for each in [contra, *self._crowd.values()]:
            if each.leaves:
                listing.withdraw(each, "expired")
        refresh_reserves(listing)
        if order.leaves:
            arrive(listing, order)

    def _turns(self, order: Order, contra: Order, crowd: list[Order]) -> _Turns:
        level = self.listing.book.side(contra.buy).by_price.get(order.price)
        book = [] if level is None else shown_orders(level)
        quotes = [each for each in book if each.terms.quote]
        dealers = [each for each in book if not (each.terms.quote or each.terms.customer)]
        yielding = [each for each in crowd if "g" in each.terms.options]
        others = [each for each in crowd if "g" not in each.terms.options]

        turns = _Turns(order.leaves)
        turns.by_time([each for each in book if each.terms.customer], turns.left)
        cap = order.qty * _CAP // 100
        entitled = order.qty >= self._spec.cross_min
        brokers_right = turns.left * self._spec.cross_entitlement // 100 if entitled else 0
        dpms_right = turns.left * self._dpm_percent(book + crowd) // 100
        dpm = [each for each in quotes if each.member == self._priority.makers.dpm]
        if "g" in order.terms.options:
            cap -= turns.by_time(dpm, min(dpms_right, cap))
            turns.in_sequence(others)
            turns.by_scheme(dealers, self._priority)
            turns.by_time([contra], cap if entitled else 0)
            turns.equally([contra, *yielding])
            turns.by_scheme(quotes, self._priority)
            return turns
        cap -= turns.by_time([contra], brokers_right)
        turns.by_time(dpm, min(dpms_right, cap))
        turns.in_sequence(others if dealers else crowd)
        turns.by_time([contra], turns.left)
        if dealers and yielding:
            # Whoever relies on the G exemption yields to the book, and so to all that is ahead of it.
            turns.by_scheme(dealers, self._priority)
            turns.in_sequence(yielding)
        turns.by_scheme([each for each in book if not each.terms.customer], self._priority)
        return turns

    def _dpm_percent(self, present: list[Order]) -> int:
        scheme = self._priority.scheme
        return scheme.percent(present, self._priority.standing([])) if "entitlement" in scheme.overlays else 0

    def _trade(self, order: Order, turns: _Turns, price: int) -> None:
        for share in merged(turns.shares):
            self.listing.trade(order, share.order, share.qty, price, "", True)

    def _market(self, bid: bool) -> int:
        """The better of the home quote and the NBBO."""
        listing = self.listing
        return best_of(not bid, home_best(listing, bid), listing.rules.protection.bound(listing, not bid))
