"""The ISE's trades at the midpoint of the NBBO: MidPoint Match and the opening."""

from collections.abc import Iterable

from intermarket.audit.checks.base import Check
from intermarket.audit.market.events import Event, Trade
from intermarket.audit.market.listing import Listing, midpoint
from intermarket.audit.market.orders import Order
from intermarket.audit.units import as_good, dollars

_SIT_OUT = ("no-mpm", "post-only")


class Midpoint(Check):
    def begin(self) -> None:
        self._idle: dict[Listing, int] = {}  # a midpoint at which the waiting orders are known not to match
        # By listing and side, those who may take part in the opening, the oldest last.
        self._openers: dict[tuple[Listing, bool], list[Order]] = {}

    def on_accepted(self, event: Event) -> None:
        if event.order.at_midpoint:
            self._idle.pop(event.listing, None)

    def on_replaced(self, event: Event) -> None:
        self._idle.pop(event.listing, None)

    def on_state(self, event: Event) -> None:
        self._openers.clear()

    def on_trade(self, trade: Trade) -> None:
        listing = trade.listing
        if listing.rulebook != "ise":
            return
        if trade.is_opening:
            self._check_price(trade, [midpoint(listing.away(True), listing.away(False))])
            self._check_opening_turn(trade)
        elif any(order.at_midpoint for order in trade.sides):
            self._check_price(trade, self._midpoints(trade))
            self._check_turn(trade)
        elif trade.aggressor is None and listing.book_is_known:
            self.report_trade("midpoint", trade, "has no incoming order, and no midpoint order")
        elif trade.incoming and listing.midpoint_orders[not trade.incoming.buy]:
            self._check_improvement(trade, trade.incoming)

    def settle(self) -> None:
        for listing in self.market.changed_listings:
            waiting = listing.midpoint_orders
            if not (waiting[True] and waiting[False] and listing.trading and listing.book_is_known):
                continue
            price = midpoint(listing.national(True), listing.national(False))
            if price is None or self._idle.get(listing) == price:
                continue
            self._idle[listing] = price
            buyer, seller = (next(iter(_willing(waiting[buy], price)), None) for buy in (True, False))
            if buyer and seller:
                text = (
                    f"{buyer.id} and {seller.id} could match at the midpoint, {dollars(price)}, and did not"
                )
                self.report("midpoint", listing, text, buyer.id, seller.id)

    def _midpoints(self, trade: Trade) -> list[int | None]:
        if trade.incoming is not None:
            return [midpoint(found.bid, found.ask) for found in trade.incoming.found]
        return [midpoint(trade.listing.national(True), trade.listing.national(False))]

    def _check_price(self, trade: Trade, midpoints: list[int | None]) -> None:
        if trade.listing.book_is_known and trade.price not in midpoints:
            found = midpoints[0]
            why = "the NBBO is crossed or one-sided" if found is None else f"the midpoint is {dollars(found)}"
            self.report_trade("midpoint", trade, f"is a midpoint trade, but {why}")

    def _check_turn(self, trade: Trade) -> None:
        listing, incoming = trade.listing, trade.incoming
        if incoming and "no-mpm" in incoming.options:
            self.report_trade("midpoint", trade, "is a midpoint trade of a no-mpm order")
        for order in trade.sides:
            if order is incoming:
                continue
            if not order.at_midpoint:
                self.report("midpoint", listing, f"in {trade}, a midpoint order took {order.id}", *trade.ids)
            elif listing.book_is_known and listing.opened != trade.time:
                first = next(iter(_willing(listing.midpoint_orders[order.buy], trade.price)), order)
                if first is not order and as_good(order.buy, trade.price, order.limit):
                    text = f"passed over the older midpoint order {first.id}"
                    self.report_trade("priority", trade, text, first.id)

    def _check_improvement(self, trade: Trade, incoming: Order) -> None:
        """An order in the displayed market meets midpoint interest before a worse price in the book."""
        listing = trade.listing
        # At an opening, the midpoint orders arrive again in their turn.
        if "no-mpm" in incoming.options or not listing.book_is_known or listing.opened == trade.time:
            return
        prices = set(self._midpoints(trade))
        price = prices.pop()
        if prices or price is None or as_good(incoming.buy, trade.price, price):
            return
        if listing.is_restricted(incoming):
            return
        for order in _willing(listing.midpoint_orders[not incoming.buy], price):
            if not incoming.avoids(order) and not listing.is_restricted(order):
                text = f"passed over the midpoint order {order.id} at {dollars(price)}"
                self.report_trade("priority", trade, text, order.id)
                return

    def _check_opening_turn(self, trade: Trade) -> None:
        listing = trade.listing
        for order in trade.sides:
            if any(word in order.options for word in _SIT_OUT):
                self.report_order("terms", order, "may not take part in the opening")
            queue = self._openers.get((listing, order.buy))
            if queue is None:
                queue = [each for each in listing.orders if each.buy == order.buy and _surely_opens(each)]
                queue = sorted(_willing(queue, trade.price), key=lambda each: -each.arrived)
                self._openers[listing, order.buy] = queue
            while queue and queue[-1].leaves <= queue[-1].away:
                queue.pop()
            if queue and queue[-1].arrived < order.arrived and listing.book_is_known:
                text = f"the opening trade {trade} passed over the older {queue[-1].id}"
                self.report("priority", listing, text, *trade.ids, queue[-1].id)


def _surely_opens(order: Order) -> bool:
    """No event tells a peg's price at the opening, or when a midpoint order arrived after an earlier one."""
    return order.openings < 2 and not any(word in order.options for word in (*_SIT_OUT, "stop", "peg"))


def _willing(orders: Iterable[Order], price: int) -> Iterable[Order]:
    for order in orders:
        listing = order.listing
        allowed = as_good(order.buy, price, order.limit) and listing.within_bands(price)
        if allowed and not listing.fails_price_test(order, price):
            yield order
