"""Shares are conserved: each is filled, cancelled, resting, away or waiting, and none is in two places."""

from collections import Counter
from typing import TypeVar

from intermarket.audit.checks.base import Check
from intermarket.audit.market.events import Event, Trade
from intermarket.audit.market.orders import Order, Route, is_background
from intermarket.audit.units import dollars

FACILITY = "(router)"

Key = TypeVar("Key")


class Conservation(Check):
    def begin(self) -> None:
        self._owed: list[tuple[Order, Trade]] = []  # the fills that trades have yet to give
        self._last_trade: dict[str, int] = {}
        # Routed shares that a venue has not accounted for, by order and venue, and what it has just filled.
        self._out: Counter[tuple[Order, str]] = Counter()
        self._filled: Counter[tuple[Order, str]] = Counter()
        self._answered: Route | None = None  # its `returned` comes next, if it has one
        # The facility's executions on simulated venues that home has yet to report.
        self._executed: Counter[tuple[str, str, bool, int]] = Counter()
        self._simulated: set[str] = set()

    def stray(self, event: Event) -> None:
        if self.market.is_complete:
            id = event.values["order"]
            text = f"the event `{event.name}` names {id}, which is no open order"
            self.blame("shares", event.venue, event.time, event.values.get("symbol") or "", text, id)

    def on_accepted(self, event: Event) -> None:
        order = event.order
        earlier = self.market.orders[event.venue].get(order.id)
        if order.qty <= 0:
            self._report(order, f"{order.id} was accepted for {order.qty} shares")
        if earlier is not None and earlier.leaves:
            self._report(order, f"{order.id} was accepted again while {earlier.leaves} shares were open")

    def on_trade(self, trade: Trade) -> None:
        listing = trade.listing
        self._check_number(trade)
        for buy, id, order in (True, trade.ids[0], trade.buyer), (False, trade.ids[1], trade.seller):
            if id == FACILITY:
                self._simulated.add(trade.venue)
                self._executed[trade.venue, listing.symbol, buy, trade.price] += trade.qty
            if order is None:
                if id in listing.makers:
                    continue
                if self.market.is_complete and not is_background(id):
                    self.report_trade("shares", trade, f"names {id}, which is no open order")
                elif listing.home:
                    listing.shows_every_order = False
                continue
            self._owed.append(
                (order.parent if order.parent and order.parent.listing is listing else order, trade)
            )
            if order.buy != buy or order.listing is not listing:
                self._report(order, f"{trade} has the order to {order.side} {order.listing.symbol}, {id}")
            elif not 0 < trade.qty <= order.leaves - order.away:
                self._report(order, f"{trade} is for more than the {order.leaves - order.away} open in {id}")

    def on_fill(self, event: Event) -> None:
        order, values = event.order, event.values
        qty, price, venue = values["qty"], values["price"], values["venue"]
        if venue == event.venue:
            for owed in self._owed:
                if owed[0] is order and (owed[1].qty, owed[1].price) == (qty, price):
                    self._owed.remove(owed)
                    return
            if not order.listing.legs:
                self._report(order, f"{order.id} has a fill of {qty}@{dollars(price)} that matches no trade")
            return
        if not 0 < qty <= self._out[order, venue] - self._filled[order, venue]:
            self._report(order, f"{order.id} has a fill of {qty} at {venue}, more than it has there")
        self._filled[order, venue] += qty
        execution = (venue, order.listing.symbol, order.buy, price)
        if self._executed[execution] >= qty:
            _subtract(self._executed, execution, qty)
        elif venue in self._simulated:
            self._report(order, f"{order.id} has a fill of {qty}@{dollars(price)} that {venue} did not trade")

    def on_routed(self, event: Event) -> None:
        order, qty = event.order, event.values["qty"]
        if not 0 < qty <= order.in_hand:
            self._report(order, f"{order.id} routed {qty} shares, with {order.in_hand} free to go")
        self._out[order, event.values["venue"]] += qty

    def on_answered(self, event: Event) -> None:
        route = self.market.routes.get(event.values["route"])
        if route is None and not self.market.is_complete:
            return
        if route is None or route.answered is not None:
            text = f"{event.values['venue']} answered route {event.values['route']}, which is not outstanding"
            self.blame("shares", event.venue, event.time, "", text, event.values["order"])
            return
        self._close_route(0)
        self._answered = route

    def on_returned(self, event: Event) -> None:
        order, qty = event.order, event.values["qty"]
        if self._answered is None or self._answered.number != event.values["route"]:
            self._report(order, f"{event.values['venue']} returned {qty} shares of {order.id} with no answer")
        else:
            self._close_route(qty)

    def _close_route(self, returned: int) -> None:
        """What did not come back was filled. Fills name no route, so they are counted by order and venue."""
        route, self._answered = self._answered, None
        if route is None:
            return
        order, key = route.order, (route.order, route.venue)
        missing = route.qty - returned - self._filled[key]
        _subtract(self._filled, key, route.qty - returned)
        _subtract(self._out, key, route.qty)
        if missing > 0:
            self._report(order, f"{route.venue} neither filled nor returned {missing} shares of {order.id}")
        elif self._filled[key] > self._out[key]:
            self._report(
                order, f"{route.venue} both filled and returned {self._filled.pop(key)} shares of {order.id}"
            )

    def on_cancelled(self, event: Event) -> None:
        order, qty = event.order, event.values["qty"]
        here = order.leaves - order.away
        if not 0 < qty <= here or (qty not in (order.in_hand, here) and "scale" not in order.options):
            self._report(order, f"{qty} shares of {order.id} were cancelled, and it had {here} here")

    def on_rested(self, event: Event) -> None:
        order, qty = event.order, event.values["qty"]
        if qty != order.leaves - order.away:
            self._report(order, f"{order.id} rests {qty} shares, and has {order.leaves - order.away} here")

    def settle(self) -> None:
        if self._owed:
            for order, trade in self._owed:
                self._report(order, f"{trade} gave {order.id} no matching fill")
            self._owed.clear()
        self._close_route(0)
        for order in self.market.changed_orders:
            if order.in_hand > 0 and order.listing.trading and not _may_wait(order):
                self._report(
                    order, f"{order.in_hand} shares of {order.id} are not filled, cancelled or resting"
                )

    def _check_number(self, trade: Trade) -> None:
        digits = trade.values["id"][1:]
        if digits.isdecimal() and len(digits) < 20:
            number, last = int(digits), self._last_trade.get(trade.venue)
            self._last_trade[trade.venue] = number
            if last is not None and number != last + 1:
                text = f"follows T{last}: a trade is missing or repeated"
                self.report_trade("shares", trade, text)

    def _report(self, order: Order, text: str) -> None:
        self.report("shares", order.listing, text, order.id)


def _may_wait(order: Order) -> bool:
    """Whether the order's shares may stay out of the book while the symbol trades."""
    if order.waits_for or order.parent or order in order.listing.untraced_scales:
        return True
    return order.is_dormant_stop or (order.at_midpoint and not order.is_immediate)


def _subtract(counts: Counter[Key], key: Key, qty: int) -> None:
    counts[key] -= qty
    if counts[key] <= 0:
        del counts[key]
