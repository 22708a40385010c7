"""CBOE Rule 6.74: the turns in which a cross in open outcry is filled."""

from itertools import groupby

from intermarket.audit.allocation import Division, Scheme, Shares, equally, listed
from intermarket.audit.checks.base import CboeCheck
from intermarket.audit.market.events import Event, Trade
from intermarket.audit.market.listing import Listing
from intermarket.audit.market.orders import Order
from intermarket.audit.units import as_good, dollars

CAP = 40  # percent of the original order, for the broker's and the DPM's entitlements together


class FloorCrosses(CboeCheck):
    def begin(self) -> None:
        self._moments: dict[Order, int] = {}  # when each of the crowd spoke, as a rank
        self._last: dict[Listing, int] = {}
        self._crosses: dict[Order, tuple[Shares | None, Shares]] = {}  # what is due, and what is given

    def on_accepted(self, event: Event) -> None:
        order = event.order
        if "crowd" in order.options:
            if "together" not in order.options or event.listing not in self._last:
                self._last[event.listing] = order.arrived
            self._moments = {each: moment for each, moment in self._moments.items() if each.leaves}
            self._moments[order] = self._last[event.listing]

    def on_replaced(self, event: Event) -> None:
        order = event.order
        if order in self._moments and not order.is_reduction(event.values):
            self._last[event.listing] = self._moments[order] = next(self.market.ranks)

    def on_trade(self, trade: Trade) -> None:
        order, contra, listing = trade.incoming, trade.resting, trade.listing
        if not (order and contra and order.is_crossing and listing.rulebook == "hybrid"):
            return
        if contra.minimum:
            return  # it takes no part in a cross, so this is the balance, which has gone on to the book
        if order not in self._crosses:
            self._crosses[order] = (self._due(order), {})
        given = self._crosses[order][1]
        given[contra] = given.get(contra, 0) + trade.qty
        for price in listing.passed_over(trade.price):
            self.report_trade("cross", trade, f"passed over {dollars(price)} in the book")

    def settle(self) -> None:
        while self._crosses:
            order, (due, given) = self._crosses.popitem()
            if due is not None and due != given:
                text = f"the cross {order.id} went to {listed(given)}, but was due to {listed(due)}"
                self.report("cross", order.listing, text, order.id, *(each.id for each in due | given))

    def _crowd_for(self, order: Order, price: int) -> list[Order]:
        """Those who would take the other side at this price, in the order in which they spoke."""
        present = [each for each in self._moments if each.listing is order.listing and each.leaves]
        willing = [each for each in present if each.buy != order.buy and as_good(each.buy, price, each.limit)]
        return sorted(willing, key=self._moments.__getitem__)

    def _due(self, order: Order) -> Shares | None:
        """None where the rule leaves it open: the crowd betters the price, or only the crowd relies on G."""
        listing, price = order.listing, order.limit or 0
        broker = self.market.orders[listing.venue].get(order.id + ".contra")
        crowd = self._crowd_for(order, price)
        yields = [each for each in crowd if "g" in each.options]
        is_open = any(each.limit != price for each in crowd) or (yields and "g" not in order.options)
        if broker is None or is_open or not listing.book_is_known:
            return None
        level = listing.book[broker.buy].by_price.get(price)
        book = [each for each in level.orders() if not each.minimum] if level else []
        turns = Division({each: each.leaves - each.away for each in [*book, *crowd, broker]}, order.leaves)
        scheme = Scheme(listing)

        def by_time(orders: list[Order], most: int) -> int:
            before = turns.left
            turns.give_by_time({each: turns.sizes[each] for each in orders}, max(most, 0))
            return before - turns.left

        def in_sequence(orders: list[Order]) -> None:
            for _, together in groupby(orders, self._moments.__getitem__):
                turns.give(equally({each: turns.sizes[each] for each in together}, turns.left))

        def by_scheme(orders: list[Order]) -> None:
            division = Division({each: turns.sizes[each] for each in orders}, turns.left)
            scheme.divide(division, set(), {}, False)
            turns.give(division.due)

        by_time([each for each in book if each.is_customer], turns.left)
        rules, cap = listing.declared, order.qty * CAP // 100
        entitlement = rules.number("cross-entitlement", 40) * (order.qty >= rules.number("cross-min", 50))
        brokers_right = turns.left * entitlement // 100
        dpms_right = turns.left * scheme.percent([*book, *crowd]) * ("entitlement" in scheme.overlays) // 100
        dpm = [each for each in book if "quote" in each.options and scheme.is_dpm(each)]
        if "g" in order.options:
            cap -= by_time(dpm, min(dpms_right, cap))
            in_sequence([each for each in crowd if each not in yields])
            by_scheme([each for each in book if "quote" not in each.options])
            by_time([broker], cap if entitlement else 0)
            turns.give(equally({each: turns.sizes[each] for each in [broker, *yields]}, turns.left))
        else:
            cap -= by_time([broker], brokers_right)
            by_time(dpm, min(dpms_right, cap))
            in_sequence(crowd)
            by_time([broker], turns.left)
        by_scheme(book)
        return turns.due
