"""What happened. Everything that leaves the market, from FIX reports to the journal, is made from these.

An event's `row` is its name, its time, the venue where it happened, and then the values that `KEYS` names.
"""

from typing import Any, Final

from exchange.order import Order
from exchange.refusal import Refusal
from exchange.units import NO_PRICE

Row = tuple[Any, ...]

KEYS: Final[dict[str, tuple[str, ...]]] = {
    "accepted": ("order", "member", "symbol", "side", "qty", "price", "options"),
    "rejected": ("order", "reason", "text"),
    "cancel-rejected": ("order", "reason", "text"),
    "cancel-pending": ("order", "qty"),
    "rested": ("order", "qty", "display", "price"),
    "lifted": ("order", "reason"),
    "trade": ("id", "symbol", "buy", "sell", "qty", "price", "exception", "aggressor"),
    "fill": ("order", "symbol", "qty", "price", "venue"),
    "routed": ("order", "venue", "type", "qty", "price", "route", "broker"),
    "returned": ("order", "venue", "qty", "route", "reason"),
    "answered": ("order", "venue", "route"),
    "cancelled": ("order", "qty", "reason"),
    "replaced": ("order", "qty", "price", "options"),
    "triggered": ("order",),
    "state": ("symbol", "state", "reason"),
    "day": ("date",),
    "bands": ("symbol", "lower", "upper"),
    "short-sale": ("symbol", "status"),
    "breaker": ("symbol", "level"),
    "review": ("trade", "member", "status", "guideline", "text"),
    "self-help": ("venue", "status", "text"),
    "link": ("venue", "status", "text"),
    "soi": ("symbol",),
    "appointment": ("symbol", "member", "role"),
    "quote": ("id", "member", "symbol", "bid", "bid-qty", "ask", "ask-qty"),
    "regenerated": ("order", "qty", "price"),
    "rung": ("order", "qty", "price"),
    "flash": ("order", "symbol", "qty", "price", "side"),
    "flash-ended": ("order", "symbol"),
    "referred": ("order", "symbol", "member", "qty"),
    "decision-rejected": ("order", "reason", "text"),
    "rfq": ("id", "member", "symbol", "qty"),
    "rfq-response": ("id", "member", "symbol", "status"),
    "obligation": ("member", "symbol", "kind", "percent", "required", "status"),
    "firm": ("symbol", "status"),
    "logged-out": ("member", "clearing-firm"),
    "reinstated": ("member",),
    "end-of-day": ("symbol",),
    "auction": ("id", "kind", "symbol", "order", "qty", "legs", "side", "price"),
    "joined": ("id", "order"),
    "auction-ended": ("id", "symbol", "order", "reason", "member"),
    "quote-lock": ("symbol", "price"),
    "directed": ("order", "symbol", "member"),
    "released": ("order", "reason"),
    "fee": ("member", "kind", "amount", "trade", "symbol", "qty"),
    "busted": ("trade", "qty", "price"),
    "adjusted": ("trade", "qty", "price"),
    "fill-adjusted": ("order", "trade", "old-qty", "qty", "price"),
    "listed": (
        "symbol", "rulebook", "lot", "tick", "close", "primary", "listed", "luld", "short-sale-rule",
        "order-protection",
    ),
    "recorded": ("symbol", "bid", "bid-qty", "ask", "ask-qty"),
    "print": ("symbol", "qty", "price"),
    "away-quote": ("venue", "symbol", "bid", "bid-qty", "ask", "ask-qty"),
    "away-trade": ("venue", "symbol", "qty", "price"),
}  # fmt: skip


class Event:
    def __init__(self, time: int, venue: str) -> None:
        self.time = time
        self.venue = venue

    def row(self) -> Row:
        raise NotImplementedError


class Notice(Event):
    """An event that is only its values."""

    def __init__(self, time: int, venue: str, name: str, values: Row) -> None:
        super().__init__(time, venue)
        self.name = name
        self.values = values

    def row(self) -> Row:
        return (self.name, self.time, self.venue, *self.values)


class Trade(Event):
    def __init__(
        self,
        time: int,
        venue: str,
        id: str,
        buyer: Order,
        seller: Order,
        qty: int,
        price: int,
        aggressor: str,
    ) -> None:
        super().__init__(time, venue)
        self.id = id
        self.symbol = buyer.symbol
        self.buyer = buyer
        self.seller = seller
        self.qty = qty
        self.price = price
        self.aggressor = aggressor
        self.exception = "none"

    def row(self) -> Row:
        return (
            "trade", self.time, self.venue, self.id, self.symbol, self.buyer.id, self.seller.id,
            self.qty, self.price, self.exception, self.aggressor,
        )  # fmt: skip


class OrderEvent(Event):
    """Keeps the order's totals of that moment, because the order moves on before the event is read."""

    def __init__(self, time: int, venue: str, order: Order) -> None:
        super().__init__(time, venue)
        self.order = order
        self.filled = order.filled
        self.leaves = order.leaves
        self.value = order.value


class Accepted(OrderEvent):
    def __init__(self, time: int, venue: str, order: Order) -> None:
        super().__init__(time, venue, order)
        self.limit = order.limit
        self.terms = order.terms

    def row(self) -> Row:
        order = self.order
        return (
            "accepted", self.time, self.venue, order.id, order.member, order.symbol, order.side(),
            self.leaves, or_none(self.limit), self.terms.options,
        )  # fmt: skip


class Replaced(OrderEvent):
    def __init__(self, time: int, venue: str, order: Order) -> None:
        super().__init__(time, venue, order)
        self.qty = order.qty
        self.limit = order.limit
        self.terms = order.terms

    def row(self) -> Row:
        return (
            "replaced",
            self.time,
            self.venue,
            self.order.id,
            self.qty,
            or_none(self.limit),
            self.terms.options,
        )


class Rejected(OrderEvent):
    def __init__(self, time: int, venue: str, order: Order, refusal: Refusal) -> None:
        super().__init__(time, venue, order)
        self.refusal = refusal

    def row(self) -> Row:
        return ("rejected", self.time, self.venue, self.order.id, self.refusal.reason, self.refusal.text)


class CancelRejected(OrderEvent):
    def __init__(self, time: int, venue: str, order: Order, refusal: Refusal) -> None:
        super().__init__(time, venue, order)
        self.refusal = refusal

    def row(self) -> Row:
        return (
            "cancel-rejected",
            self.time,
            self.venue,
            self.order.id,
            self.refusal.reason,
            self.refusal.text,
        )


class CancelPending(OrderEvent):
    """A cancel has taken what was at home, and waits for the shares that are away."""

    def row(self) -> Row:
        return ("cancel-pending", self.time, self.venue, self.order.id, self.leaves)


class Cancelled(OrderEvent):
    def __init__(self, time: int, venue: str, order: Order, qty: int, reason: str) -> None:
        super().__init__(time, venue, order)
        self.qty = qty
        self.reason = reason

    def row(self) -> Row:
        return ("cancelled", self.time, self.venue, self.order.id, self.qty, self.reason)


class Fill(OrderEvent):
    """One side of a trade at this venue, or an execution at the venue to which the order was routed."""

    def __init__(
        self, time: int, venue: str, order: Order, qty: int, price: int, trade: Trade | None
    ) -> None:
        super().__init__(time, venue, order)
        self.qty = qty
        self.price = price
        self.trade = trade
        self.market = venue

    def row(self) -> Row:
        order = self.order
        return ("fill", self.time, self.venue, order.id, order.symbol, self.qty, self.price, self.market)


class Corrected(Event):
    """A trade that stood at `old_qty` and `old_price` is busted, if `qty` is zero, or else adjusted."""

    def __init__(self, time: int, trade: Trade, old_qty: int, old_price: int, qty: int, price: int) -> None:
        super().__init__(time, trade.venue)
        self.trade = trade
        self.old_qty = old_qty
        self.old_price = old_price
        self.qty = qty
        self.price = price
        self.sides = [OrderEvent(time, trade.venue, order) for order in (trade.buyer, trade.seller)]

    def row(self) -> Row:
        name = "adjusted" if self.qty else "busted"
        return (name, self.time, self.venue, self.trade.id, self.qty or self.old_qty, self.price)


class Rested(Event):
    """The order now has `qty` shares in the book, of which `shown` are displayed."""

    def __init__(self, time: int, venue: str, order: Order) -> None:
        super().__init__(time, venue)
        self.id = order.id
        self.qty = order.held
        self.shown = order.shown
        self.price = order.price

    def row(self) -> Row:
        return ("rested", self.time, self.venue, self.id, self.qty, self.shown, self.price)


def or_none(price: int) -> int | None:
    return price if NO_PRICE < price < -NO_PRICE else None
