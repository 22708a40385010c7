"""Applies the events of both CBOE rulebooks: quotes, orders that wait, rungs and legs."""

from typing import Any

from intermarket.audit.market.events import Event, Trade
from intermarket.audit.market.observer import Observer
from intermarket.audit.market.orders import Order
from intermarket.audit.market.state import Market


class CboeUpdates(Observer):
    def __init__(self, market: Market) -> None:
        super().__init__(market)
        # A quote's side that has just given way to a new one, with what it had open and shown.
        self._replaced: tuple[Order, int, int] | None = None

    def on_accepted(self, event: Event) -> None:
        order = event.order
        if event.listing.rulebook == "ise":
            return
        order.waits_for = self._wait(order, order.qty, order.options)
        if "quote" in order.options:
            self._inherit_place(order)

    def on_replaced(self, event: Event) -> None:
        order, values = event.order, event.values
        options = values.get("options") or {}
        if event.listing.rulebook != "ise" and not order.is_reduction(values):
            order.waits_for = self._wait(order, values["qty"], options)
            order.routed = order.went_to_dpm = False
            self._lift_rungs(order)
        elif order.waits_for == "dpm" and _is_odd_lot(order, values["qty"], options):
            order.waits_for = "odd-lot"  # no event will tell when the DPM lets it go

    def on_cancelled(self, event: Event) -> None:
        if event.values["reason"] == "replaced" and event.order.resting:
            self._replaced = (event.order, event.order.leaves, event.order.shown)

    def on_state(self, event: Event) -> None:
        if event.values["state"] == "trading":
            for order in event.listing.orders:
                self._lift_rungs(order)
                if not (order.resting or order.waits_for):
                    _arrive_again(order)  # it waited out of sight, so no event lifts it

    def on_quote(self, event: Event) -> None:
        self._replaced = None

    def on_triggered(self, event: Event) -> None:
        order = event.order
        if order.waits_for == "time" and "moc" in order.options:
            order.waits_for = "close"
            return
        order.triggered = order.waits_for not in ("time", "close")
        order.waits_for = "odd-lot" if _is_odd_lot(order, order.qty, order.options) else ""

    def on_lifted(self, event: Event) -> None:
        _arrive_again(event.order)

    def on_routed(self, event: Event) -> None:
        event.order.waits_for = ""
        event.order.routed = True

    def on_rested(self, event: Event) -> None:
        event.order.waits_for = ""

    def on_flash(self, event: Event) -> None:
        event.order.waits_for = "flash"

    def on_referred(self, event: Event) -> None:
        event.order.waits_for, event.order.went_to_dpm = "dpm", True

    def on_flash_ended(self, event: Event) -> None:
        event.order.waits_for, event.order.found = "", []
        event.order.went_to_dpm = True
        _arrive_again(event.order)

    def on_trade(self, trade: Trade) -> None:
        if trade.listing.legs:
            for order in trade.sides:
                order.unreported += trade.qty

    def on_fill(self, event: Event) -> None:
        """Units that trade with the legs' books have a fill, and no trade of the strategy."""
        order, qty = event.order, event.values["qty"]
        if order.unreported:
            order.unreported = max(order.unreported - qty, 0)
        elif order.listing.legs:
            order.filled += qty
            order.traded += qty
            order.spend(qty)
            order.cut_to(min(order.resting, order.leaves))

    def on_regenerated(self, event: Event) -> None:
        order, values = event.order, event.values
        order.qty += values["qty"]
        order.leaves, order.limit, order.found = values["qty"], values["price"], []

    def on_rung(self, event: Event) -> None:
        order, listing, price, qty = event.order, event.listing, event.values["price"], event.values["qty"]
        held_back = price in (listing.lower, listing.upper) or listing.is_restricted(order)
        if held_back or order in listing.untraced_scales:
            # Several rungs may now share a price, and no event tells which of them trades.
            listing.untraced_scales.add(order)
            self._lift_rungs(order)
            return
        rung = order.parts.get(price)
        if rung is None or not rung.resting:
            rung = order.parts[price] = order.part(listing, order.buy, price, next(self.market.ranks))
        rung.leaves = qty
        listing.opening = listing.opening and not qty
        self.market.rest(rung, price, qty, qty)

    def _lift_rungs(self, order: Order) -> None:
        for rung in order.parts.values():
            rung.cut_to(0)

    def _wait(self, order: Order, qty: int, options: dict[str, Any]) -> str:
        if options.get("from", 0) > self.market.now:
            return "time"
        if "moc" in options:
            return "close"
        return "odd-lot" if _is_odd_lot(order, qty, options) else ""

    def _inherit_place(self, new: Order) -> None:
        """A new quote's side keeps its place if its price is the same and its size no larger."""
        replaced, self._replaced = self._replaced, None
        new.listing.quotes[new.member, new.buy] = new
        if replaced is None:
            return
        old, leaves, shown = replaced
        same = (old.listing, old.member, old.buy, old.price) == (new.listing, new.member, new.buy, new.limit)
        if same and new.qty <= leaves and new.options.get("display", new.qty) <= shown:
            new.keeps_place = True
            new.placed, new.arrived, new.turner = old.placed, old.arrived, old.turner


def _arrive_again(order: Order) -> None:
    """An order that a replace has cut to an odd lot keeps its place only until it arrives again."""
    if _is_odd_lot(order, order.qty, order.options) and not order.routed:
        order.waits_for = "odd-lot"


def _is_odd_lot(order: Order, qty: int, options: dict[str, Any]) -> bool:
    listing = order.listing
    is_order = "quote" not in options and "cross" not in options and "scale" not in options
    return listing.rulebook == "stoc" and qty < listing.lot and is_order and bool(listing.dpm)
