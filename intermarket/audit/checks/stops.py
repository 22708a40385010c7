"""A stop triggers on a later last sale at or through its price, and does nothing before."""

from collections import defaultdict
from heapq import heappop, heappush
from itertools import count

from intermarket.audit.checks.base import Check
from intermarket.audit.market.events import Event, Trade
from intermarket.audit.market.listing import Listing
from intermarket.audit.market.orders import Order
from intermarket.audit.units import dollars

_TIDY_AT = 1024


class Stops(Check):
    """Triggers are checked at home only: an away venue hears of its own trades before the feed does."""

    def begin(self) -> None:
        # By listing and side, the nearest stop first. An entry outlives a cancel or a replace.
        self._waiting: dict[tuple[Listing, bool], list[tuple[int, int, Order]]] = defaultdict(list)
        self._reached: dict[Order, int] = {}
        self._numbers = count()

    def on_accepted(self, event: Event) -> None:
        options = event.values.get("options")
        if options and "stop" in options and event.listing.home and options.get("from", 0) <= event.time:
            self._watch(event.order, options["stop"])

    on_replaced = on_accepted

    def _watch(self, order: Order, stop: int) -> None:
        waiting = self._waiting[order.listing, order.buy]
        if len(waiting) > _TIDY_AT + 2 * len(order.listing.orders):
            waiting[:] = sorted({each[2]: each for each in waiting if _is_current(each)}.values())
        heappush(waiting, (_rung(order.buy, stop), next(self._numbers), order))

    def on_trade(self, trade: Trade) -> None:
        for order in trade.sides:
            self._check_awake(order, "traded")
        self._on_sale(trade.listing, trade.price)

    def on_away_trade(self, event: Event) -> None:
        self._on_sale(event.listing, event.values["price"])

    def on_rested(self, event: Event) -> None:
        self._check_awake(event.order, "rested")

    def on_routed(self, event: Event) -> None:
        self._check_awake(event.order, "routed")

    def on_triggered(self, event: Event) -> None:
        order = event.order
        if order.waits_for in ("time", "close"):
            if "stop" in order.options:
                self._watch(order, order.options["stop"])
        elif event.listing.home and self._reached.pop(order, None) is None:
            stop = dollars(order.options.get("stop"))
            text = f"{order.id} triggered, but no sale has reached its stop of {stop}"
            self.report("stop", event.listing, text, order.id)

    def settle(self) -> None:
        while self._reached:
            order, price = self._reached.popitem()
            if order.leaves:
                self.report(
                    "stop", order.listing, f"a sale at {dollars(price)} did not trigger {order.id}", order.id
                )

    def _on_sale(self, listing: Listing, price: int) -> None:
        if not self._waiting or listing.state == "closed":
            return
        for buy in (True, False):
            waiting = self._waiting.get((listing, buy))
            while waiting and waiting[0][0] <= _rung(buy, price):
                entry = heappop(waiting)
                if _is_current(entry):
                    self._reached[entry[2]] = price

    def _check_awake(self, order: Order, did: str) -> None:
        if order.is_dormant_stop:
            self.report_order("stop", order, f"{did} before it had triggered")


def _rung(buy: bool, price: int) -> int:
    return price if buy else -price


def _is_current(entry: tuple[int, int, Order]) -> bool:
    rung, _, order = entry
    return order.leaves > 0 and order.is_dormant_stop and _rung(order.buy, order.options["stop"]) == rung
