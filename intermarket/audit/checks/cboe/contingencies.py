"""The conditions of CBOE's order types: sizes, times and the tick test, and a quote's regeneration."""

from intermarket.audit.checks.base import CboeCheck
from intermarket.audit.market.events import Event, Trade
from intermarket.audit.market.listing import Listing
from intermarket.audit.market.orders import Order
from intermarket.audit.units import as_good, dollars


class Contingencies(CboeCheck):
    def begin(self) -> None:
        self._minimums: dict[Order, tuple[int, int]] = {}  # the least that it may trade, and what it has
        self._sales: dict[Listing, tuple[int, int]] = {}  # the last price, and the last change of price

    def on_trade(self, trade: Trade) -> None:
        if trade.listing.rulebook == "ise":
            return
        for order in trade.sides:
            if order.options:
                self._check(order, trade)
        self._on_sale(trade.listing, trade.price)

    def on_away_trade(self, event: Event) -> None:
        if event.listing.rulebook != "ise":
            self._on_sale(event.listing, event.values["price"])

    def on_triggered(self, event: Event) -> None:
        if event.order.waits_for == "time" and event.time < event.order.options["from"]:
            self.report_order("terms", event.order, "arrived before its time")

    def on_accepted(self, event: Event) -> None:
        order = event.order
        if "quote" in order.options and order.member not in order.listing.makers and self.market.is_complete:
            self.report_order("terms", order, f"is a quote of {order.member}, which has no appointment")

    def on_regenerated(self, event: Event) -> None:
        order, price = event.order, event.values["price"]
        if order.leaves or "regen" not in order.options:
            self.report_order("terms", order, "regenerated, and is no regenerating quote that has traded out")
        elif order.limit is not None and as_good(order.buy, order.limit, price):
            text = f"regenerated at {dollars(price)}, no worse than {dollars(order.limit)}"
            self.report_order("terms", order, text)

    def settle(self) -> None:
        while self._minimums:
            order, (least, traded) = self._minimums.popitem()
            if traded < least:
                text = f"traded {traded} shares at once, and needs at least {least}"
                self.report_order("terms", order, text)

    def _check(self, order: Order, trade: Trade) -> None:
        id, options = trade.values["id"], order.options
        if order.minimum or order in self._minimums:
            least, traded = self._minimums.get(order, (order.minimum, 0))
            self._minimums[order] = (least, traded + trade.qty)
        if order.waits_for in ("time", "close"):
            self.report_order("terms", order, f"traded in {id} before its time")
        if "opening" in options and not trade.is_opening:
            self.report_order("terms", order, f"is for the opening only, and traded in {id}")
        has_tick_test = "plus" in options or "minus" in options
        if has_tick_test and trade.listing in self._sales and self.market.is_complete:
            last, change = self._sales[trade.listing]
            tick = trade.price - last or change
            if (tick > 0 if order.buy else tick < 0) and order.waits_for != "odd-lot":
                kind = "an up" if order.buy else "a down"
                text = f"traded in {id} on {kind} tick, after a sale at {dollars(last)}"
                self.report_order("terms", order, text)

    def _on_sale(self, listing: Listing, price: int) -> None:
        last, change = self._sales.get(listing, (price, 0))
        self._sales[listing] = (price, price - last or change)
