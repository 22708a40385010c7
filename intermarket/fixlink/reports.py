"""A remote venue's reports and rejects, as fills and returned shares."""

from collections.abc import Callable

from exchange.units import format_price, within
from gateway.message import Message
from intermarket.fixlink.fills import Fill, is_correction, is_status, last_qty, new_fills
from intermarket.fixlink.numbers import read_qty
from intermarket.fixlink.orders import Orders
from router.link import Route
from router.market import Market

MAX_EXEC_IDS = 100  # kept for a route. Beyond them CumQty alone tells a duplicate

_FINAL = frozenset("2348C")  # OrdStatus (39): filled, done for the day, cancelled, rejected, expired
_RETURNED = frozenset("348C")  # ExecType (150): the same but for a fill
_REJECTED = "8"
_UNKNOWN_ORDER, _DUPLICATE_ORDER = "5", "6"  # OrdRejReason (103)
_UNKNOWN_ID = "1"  # BusinessRejectReason (380)


class Reports:
    def __init__(self, venue: str, orders: Orders, market: Market, warn: Callable[[str, str], None]) -> None:
        self._venue = venue
        self._orders = orders
        self._blotter = orders.blotter
        self._market = market
        self._warn = warn

    def on_report(self, report: Message) -> None:
        id = report.get(11) or "no order"
        route = self._blotter.find(report.get(11)) or self._blotter.find(report.get(41))
        if is_correction(report):
            self._warn("correction ignored", f"a fill of {id} is busted or corrected there, and stands here")
        elif route is not None:
            self._take_fills(route, report)
            self._take_status(route, report)
            self._market.ledger.settle()
        elif (qty := last_qty(report)) and not (report.poss_dup or report.poss_resend):
            self._warn("fill ignored", f"{qty} shares of {id}, which is not outstanding")

    def on_reject(self, reject: Message) -> None:
        """A Reject or a BusinessMessageReject, which may be of an order or of a status request."""
        seq, msg_type = read_qty(reject.get(45)), reject.get(372)
        route = self._blotter.find(reject.get(379)) or self._orders.sent_as(seq)
        if route is None:
            return
        record = self._blotter[route]
        if msg_type == "D" or (not msg_type and seq and seq == record["seq"]):
            self._take_refusal(route, reject)
        elif reject.get(380) == _UNKNOWN_ID:
            self._orders.finish(route, "unknown-order")
        else:
            cure = f"`fault {self._venue} clear` takes its shares back"
            self._warn("order unanswered", f"no status is given for {record['id']}: {cure}")

    def _take_fills(self, route: Route, report: Message) -> None:
        record, exec_id = self._blotter[route], report.get(17)[:128]
        fills = new_fills(report, route, record["value"], exec_id in record["execs"])
        if sum(fill.qty for fill in fills) > route.leaves:
            self._warn("fill cut", f"{record['id']} is for {route.qty} shares, and more are reported")
        if fills and exec_id and len(record["execs"]) < MAX_EXEC_IDS:
            self._blotter.update(route, execs=[*record["execs"], exec_id])
        for fill in fills:
            self._book(route, fill)

    def _book(self, route: Route, fill: Fill) -> None:
        """No more than the order, at no worse than its limit."""
        record = self._blotter[route]
        qty, price = min(fill.qty, route.leaves), fill.price
        if price <= 0 or not within(route.order.buy, price, route.price):
            if not fill.inferred:
                text = f"{record['id']} has a fill at {format_price(price)}: its limit is booked"
                self._warn("fill repriced", text)
            price = route.price
        if qty:
            self._blotter.update(route, value=record["value"] + qty * price)
            self._market.facility.on_fill(route, qty, price)

    def _take_status(self, route: Route, report: Message) -> None:
        exec_type, status, reason = report.get(150), report.get(39), report.get(103)
        if not route.leaves:
            self._orders.finish(route, "ioc")
        elif _REJECTED in (exec_type, status):
            if reason == _UNKNOWN_ORDER:
                self._orders.finish(route, "unknown-order")
            elif reason != _DUPLICATE_ORDER or is_status(report):
                # A duplicate is an order that was resent, and the reports of the first are still to come.
                self._take_refusal(route, report)
        elif status in _FINAL or exec_type in _RETURNED:
            self._orders.finish(route, "trade-through" if _says_trade_through(report) else "ioc")
        elif is_status(report):
            self._orders.cancel(route)

    def _take_refusal(self, route: Route, message: Message) -> None:
        if _says_trade_through(message):
            self._orders.finish(route, "trade-through")
            return
        said = message.get(58) or "no reason is given"
        self._warn("order refused", f"{self._blotter[route]['id']}: {said}")
        self._orders.finish(route, "rejected")


def _says_trade_through(message: Message) -> bool:
    return message.get(58).lower().replace(" ", "-").startswith("trade-through")
