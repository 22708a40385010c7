"""A strategy's legs, and the market that their books make for it. Nothing here trades."""

from typing import Any

from exchange.cboe.prices import top
from exchange.cboe.spec import StrategySpec
from exchange.level import Level
from exchange.listing import Listing
from exchange.order import Order
from exchange.terms import Terms
from exchange.units import NO_PRICE, mean_price, within


class Leg:
    def __init__(self, listing: Listing, ratio: int) -> None:
        self.listing = listing
        self.ratio = ratio
        self.qty = abs(ratio) * listing.rules.leg_size  # in one unit

    def buys(self, buy: bool) -> bool:
        """Whether this leg is bought when the strategy is bought, or sold."""
        return buy == (self.ratio > 0)

    def part_of(self, order: Order, qty: int, limit: int) -> Order:
        """This leg of a strategy's order. It has that order's ID and ticket, and only trades and fills."""
        options: dict[str, Any] = {"ioc": True, "leg": order.symbol}
        if order.terms.customer:
            options["customer"] = True
        listing = self.listing
        part = Order(order.id, order.member, listing.symbol, self.buys(order.buy), qty, limit, Terms(options))
        part.quiet = True
        part.number = listing.ledger.next_number()
        part.ticket = order.ticket
        return part

    def net(self, cost: int) -> int:
        """What the cost of this leg's shares adds to the net price."""
        price = mean_price(cost, self.listing.rules.leg_size)
        return price if self.ratio > 0 else -price


class Depth:
    """A cursor over the shares that an order can be sure of in one leg, with no trade-through."""

    def __init__(self, leg: Leg, buy: bool) -> None:
        listing = leg.listing
        self.leg = leg
        self.price = NO_PRICE
        self.left = 0  # at that price
        self._buy = buy
        self._side = listing.book.side(not buy)
        away = listing.rules.protection.bound(listing, buy)
        self._limit = min(away, listing.upper_band) if buy else max(away, listing.lower_band)
        self._move_to(self._side.best() if listing.trading else None)

    def take(self, qty: int) -> int:
        """The cost of the next `qty` shares, or NO_PRICE if there are too few."""
        cost = 0
        while qty:
            if not self.left:
                return NO_PRICE
            part = min(qty, self.left)
            cost += part * self.price
            qty -= part
            self.left -= part
            if not self.left:
                self._move_to(self._side.after(self.price))
        return cost

    def _move_to(self, level: Level | None) -> None:
        listing = self.leg.listing
        while level is not None and within(self._buy, level.price, self._limit):
            size = level.size
            if level.hidden is not None:
                size -= sum([order.held for order in level.hidden.values() if order.terms.minimum])
            if size:
                if not listing.rules.protection.is_through(listing, not self._buy, level.price):
                    self.price, self.left = level.price, size
                return
            level = self._side.after(level.price)


class LegBooks:
    def __init__(self, listings: dict[str, Listing], spec: StrategySpec) -> None:
        self.legs = [Leg(listings[symbol], ratio) for ratio, symbol in spec.legs]

    def all_trading(self) -> bool:
        return all(leg.listing.trading for leg in self.legs)

    def quoted(self, buy: bool) -> int:
        """The legs' opposite market: the net price of their best displayed prices, or NO_PRICE."""
        net = 0
        for leg in self.legs:
            level = top(leg.listing, not leg.buys(buy))
            if level is None or not leg.listing.trading:
                return NO_PRICE
            net += leg.ratio * level.price
        return net

    def market(self, buy: bool, beyond: int = NO_PRICE) -> tuple[int, int]:
        """The best net price that a buyer or a seller can get, worse than any `beyond`, and its units."""
        depths = [Depth(leg, leg.buys(buy)) for leg in self.legs]
        while True:
            # A leg with less than a unit's worth at its best price makes the unit up from the next.
            units = max(min([depth.left // depth.leg.qty for depth in depths]), 1)
            price = 0
            for depth in depths:
                cost = depth.take(units * depth.leg.qty)
                if cost == NO_PRICE:
                    return NO_PRICE, 0
                price += depth.leg.net(cost // units)
            if beyond == NO_PRICE or not within(buy, price, beyond):
                return price, units
