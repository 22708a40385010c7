"""CBOE Rule 6.53C(c): what complex orders owe to the orders in their legs' books."""

from collections import defaultdict

from intermarket.audit.checks.base import CboeCheck
from intermarket.audit.market.events import Event, Trade
from intermarket.audit.market.listing import Listing
from intermarket.audit.market.orders import Order
from intermarket.audit.units import as_good, dollars


class LegPriority(CboeCheck):
    def begin(self) -> None:
        self._trade: Trade | None = None  # of the strategy; its legs' trades follow
        self._priced = 0  # how many of them so far
        self._customer: Order | None = None  # one that rests at a price which they used
        self._betters = False  # whether one of them bettered its own market
        # For each leg, the strategies that have had resting orders.
        self._waiting: dict[Listing, dict[Listing, None]] = defaultdict(dict)
        self._reported: set[Order] = set()

    def on_rested(self, event: Event) -> None:
        for leg in event.listing.legs:
            self._waiting[leg][event.listing] = None

    def on_trade(self, trade: Trade) -> None:
        listing, incoming = trade.listing, trade.incoming
        if listing.legs:
            self._trade, self._priced, self._customer, self._betters = trade, 0, None, False
            if incoming and "stp" not in incoming.options:
                net = self._legs_market(listing, incoming.buy)
                if net is not None and as_good(incoming.buy, net, trade.price):
                    self.report_trade("priority", trade, f"passed over the legs at {dollars(net)}")
        elif self._trade and len(trade.sides) == 2 and all(order.is_leg for order in trade.sides):
            self._check_leg(self._trade, trade)

    def settle(self) -> None:
        if not self._waiting:
            return
        for listing in self.market.changed_listings:
            for strategy in [listing] if listing.legs else self._waiting.get(listing, ()):
                self._check_legged_in(strategy, True)
                self._check_legged_in(strategy, False)

    def _check_legged_in(self, strategy: Listing, buy: bool) -> None:
        """A resting order legs in as soon as the legs allow."""
        level = strategy.book[buy].best_showing(1)
        if level is None or not strategy.trading:
            return
        order, net = next(iter(level.displayed)), self._legs_market(strategy, buy)
        if net is not None and as_good(buy, net, order.price) and order not in self._reported:
            self._reported.add(order)
            self.report_order("legs", order, f"could leg in at {dollars(net)}, and did not")

    def _check_leg(self, whole: Trade, trade: Trade) -> None:
        for price in trade.listing.passed_over(trade.price):
            text = f"the leg {trade} passed over {dollars(price)} in the book"
            self.report("legs", trade.listing, text, *trade.ids)
        best = [side.best_showing(1) for side in trade.listing.book.values()]
        matched = [level for level in best if level and level.price == trade.price]
        for level in matched:
            self._customer = next((each for each in level.orders() if each.is_customer), self._customer)
        self._betters |= not matched
        self._priced += 1
        if self._priced == len(whole.listing.legs) and self._customer and not self._betters:
            text = f"has a leg at the price of the customer's {self._customer.id}, and betters no other"
            self.report_trade("legs", whole, text, self._customer.id)

    def _legs_market(self, strategy: Listing, buy: bool) -> int | None:
        """The net price at which the legs' best displayed orders surely fill one unit."""
        net = 0
        for leg, ratio in strategy.legs.items():
            buys = buy == (ratio > 0)
            level = next(leg.book[not buys].levels(), None)
            is_open = leg.trading and leg.book_is_known
            if level is None or level.shown < abs(ratio) * leg.leg_size or not is_open:
                return None
            away = [leg.binding(bid, self.market.now + 1) for bid in (True, False)]
            if any(each and each.betters(level.price) for each in away) or not leg.within_bands(level.price):
                return None
            net += ratio * level.price
        return net
