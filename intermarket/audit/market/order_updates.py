"""Applies the events of an order's life that every rulebook has."""

from typing import Any

from intermarket.audit.market.events import Event, Trade
from intermarket.audit.market.observer import Observer
from intermarket.audit.market.orders import Route
from intermarket.audit.units import SECOND, as_good


class OrderUpdates(Observer):
    def on_accepted(self, event: Event) -> None:
        order = event.order
        earlier = self.market.orders[event.venue].get(order.id)
        if earlier is not None:
            self.market.forget(earlier)
        self.market.orders[event.venue][order.id] = order
        order.listing.orders[order] = None
        order.listing.opening = False
        if order.at_midpoint:
            order.listing.midpoint_orders[order.buy][order] = None

    def on_replaced(self, event: Event) -> None:
        order, values = event.order, event.values
        options: dict[str, Any] = values.get("options") or {}
        # A bust lowers `filled` but gives no shares back, so an unchanged total leaves `leaves` alone.
        leaves = order.leaves if values["qty"] == order.qty else max(values["qty"] - order.filled, 0)
        keeps_place = order.is_reduction(values)
        order.qty, order.leaves = values["qty"], leaves
        if keeps_place:
            order.cut_to(min(order.resting, leaves))
            return
        order.cut_to(0)
        order.triggered = order.triggered and options.get("stop") == order.options.get("stop")
        order.limit, order.options, order.found = values["price"], options, []
        order.arrived = next(self.market.ranks)
        waiting = order.listing.midpoint_orders[order.buy]
        waiting.pop(order, None)
        if order.at_midpoint:
            waiting[order] = None

    def on_rested(self, event: Event) -> None:
        order, values = event.order, event.values
        if order.resting and values["price"] != order.price:
            order.cut_to(0)
        self.market.rest(order, values["price"], max(values["qty"], 0), max(values["display"], 0))

    def on_lifted(self, event: Event) -> None:
        event.order.cut_to(0)
        event.order.found = []

    def on_cancelled(self, event: Event) -> None:
        order, listing = event.order, event.listing
        if event.values["reason"] == "self-trade" and order.resting:
            # This may be the first sign of an order that arrived while the cancelled one still stood.
            listing.before_self_trade.append(listing.arrival(self.market.now))
        order.spend(event.values["qty"])
        order.cut_to(min(order.resting, max(order.leaves - order.away, 0)))

    def on_trade(self, trade: Trade) -> None:
        key = (trade.venue, trade.values["id"])
        for order in trade.sides:
            if order is not trade.incoming or order.in_hand < trade.qty:
                resting = max(order.resting - trade.qty, 0)
                order.listing.book[order.buy].set(order, resting, max(order.shown - trade.qty, 0))
            if order.parent is not None:
                order.spend(trade.qty)
                if order.is_leg:
                    continue  # a strategy's units are filled once all its legs have traded
                order = order.parent
            order.filled += trade.qty
            order.traded += trade.qty
            order.spend(trade.qty)
            if order.leaves or "regen" in order.options:
                order.trades.append(key[1])
                self.market.trades.setdefault(key, {})[order] = trade.qty

    def on_fill(self, event: Event) -> None:
        if event.values["venue"] != event.venue:
            order, qty = event.order, event.values["qty"]
            order.away = max(order.away - qty, 0)
            order.filled += qty
            order.spend(qty)

    def on_routed(self, event: Event) -> None:
        order, values = event.order, event.values
        quotation = event.listing.feed[not order.buy].get(values["venue"])
        route = self.market.routes[values["route"]] = Route(order, values, event.time, quotation)
        order.away += route.qty
        if quotation and values["type"] == "iso" and as_good(order.buy, quotation.price, route.price):
            quotation.sweep(route)

    def on_answered(self, event: Event) -> None:
        route = self.market.routes.get(event.values["route"])
        if route is not None:
            route.answered = event.time
            self.market.answered.append(route.number)

    def on_returned(self, event: Event) -> None:
        order, values = event.order, event.values
        order.away = max(order.away - values["qty"], 0)
        order.found = []
        if not order.resting:
            order.arrived = next(self.market.ranks)
        route = self.market.routes.get(values["route"])
        if route and route.quotation and values["reason"] != "trade-through":
            route.quotation.missing_until = event.time + SECOND

    def on_fill_adjusted(self, event: Event) -> None:
        order = self.market.orders[event.venue].get(event.values["order"])
        if order is not None:
            order.filled += event.values["qty"] - event.values["old-qty"]

    def on_busted(self, event: Event) -> None:
        self._correct(event, 0)

    def on_adjusted(self, event: Event) -> None:
        self._correct(event, event.values["qty"])

    def _correct(self, event: Event, qty: int) -> None:
        sides = self.market.trades.get((event.venue, event.values["trade"]), {})
        for order, stood in sides.items():
            order.filled += qty - stood
            sides[order] = qty
