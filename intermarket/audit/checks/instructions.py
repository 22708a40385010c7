"""Each order's limit price and instructions are kept, and nothing happens while a symbol is not trading."""

from intermarket.audit.checks.base import Check
from intermarket.audit.market.events import Event, Trade
from intermarket.audit.market.orders import Order
from intermarket.audit.units import SECOND, as_good, dollars

EXPOSURE = 3 * SECOND


class Instructions(Check):
    def begin(self) -> None:
        self._expiring: list[Order] = []

    def on_trade(self, trade: Trade) -> None:
        listing, incoming, resting = trade.listing, trade.incoming, trade.resting
        if not listing.trading:
            self.report_trade("not-open", trade, f"while the state is {listing.state}")
        for order in trade.sides:
            self._check_limit(order, trade.price, f"traded in {trade.values['id']}")
            if "until" in order.options and trade.time > order.options["until"]:
                text = f"traded in {trade.values['id']} after it should have expired"
                self.report_order("terms", order, text)
        if incoming and "post-only" in incoming.options and incoming.waits_for != "odd-lot":
            self.report_order("terms", incoming, f"is post-only, and took shares in {trade.values['id']}")
        if incoming and resting and incoming.avoids(resting):
            text = f"prevents self-trades, and traded with {resting.id} of the same member"
            self.report_order("terms", incoming, text)
        if incoming and resting and resting.resting and listing.rulebook != "ise" and _is_unexposed(trade):
            text = f"traded with {resting.id} of the same member within three seconds"
            self.report_order("terms", incoming, text)

    def on_fill(self, event: Event) -> None:
        if event.values["venue"] != event.venue:
            self._check_limit(event.order, event.values["price"], f"was filled at {event.values['venue']}")

    def on_routed(self, event: Event) -> None:
        order, listing, venue = event.order, event.listing, event.values["venue"]
        self._check_limit(order, event.values["price"], f"was routed to {venue}")
        if not order.is_routable:
            self.report_order("terms", order, f"may not leave {listing.venue}, and was routed to {venue}")
        if not listing.trading:
            self.report_order("not-open", order, f"was routed while the state is {listing.state}")

    def on_rested(self, event: Event) -> None:
        order, qty, shown = event.order, event.values["qty"], event.values["display"]
        self._check_limit(order, event.values["price"], "rests")
        most = 0 if order.minimum else min(order.options.get("display", qty), qty)
        never_rests = order.is_immediate or order.at_midpoint or "its" in order.options
        if never_rests or order.waits_for in ("time", "close", "odd-lot"):
            self.report_order("terms", order, "may not rest in the displayed book")
        elif shown > most or (shown < most and not order.shown):
            self.report_order("terms", order, f"displays {shown} shares and not {most}")

    def on_cancel_rejected(self, event: Event) -> None:
        order = self.market.orders[event.venue].get(event.values["order"])
        if order is not None and order.leaves and event.values["reason"] == "too-late":
            self.report_order(
                "terms", order, f"has {order.leaves} open, and a change was refused as too late"
            )

    def on_state(self, event: Event) -> None:
        if event.values["state"] == "closed":
            lasting = {"gtc", "until"}
            self._expiring += [order for order in event.listing.orders if lasting.isdisjoint(order.options)]

    def settle(self) -> None:
        for order in self.market.changed_orders:
            if "fok" in order.options and 0 < order.traded < order.qty:
                text = f"is fill-or-kill, and got {order.traded} of {order.qty} shares"
                self.report_order("terms", order, text)
        while self._expiring:
            order = self._expiring.pop()
            if order.leaves > order.away:
                self.report_order("terms", order, "is a day order, and outlasted the close")

    def _check_limit(self, order: Order, price: int, did: str) -> None:
        if not as_good(order.buy, price, order.limit):
            text = f"{did} at {dollars(price)}, beyond its limit of {dollars(order.limit)}"
            self.report_order("limit", order, text)


def _is_unexposed(trade: Trade) -> bool:
    """CBOE Rule 6.45A: a member and its own customer's order, before the earlier one has been shown."""
    one, other = trade.sides
    if not (one.is_internalized_with(other) and trade.listing.enforces_exposure):
        return False
    exempt = any(each.is_leg or each.options.keys() & {"quote", "cross", "response"} for each in trade.sides)
    return not exempt and trade.time < min(one.time, other.time) + EXPOSURE
