"""The orders that rest at one price."""

from exchange.order import Order, arrival


class Level:
    """Displayed shares queue from `first` to `last`. Orders with hidden shares are also in `hidden`."""

    def __init__(self, price: int) -> None:
        self.price = price
        self.size = 0
        self.shown = 0
        self.pegged = 0  # the part of `shown` that follows the NBBO
        self.first: Order | None = None
        self.last: Order | None = None
        self.hidden: dict[int, Order] | None = None

    def orders(self) -> list[Order]:
        orders: list[Order] = []
        order = self.first
        while order is not None:
            orders.append(order)
            order = order.behind
        if self.hidden is not None:
            orders.extend([each for each in self.hidden.values() if not each.shown])
        return orders

    def sort_hidden(self) -> None:
        if self.hidden is not None:
            self.hidden = {order.number: order for order in sorted(self.hidden.values(), key=arrival)}

    def enqueue(self, order: Order) -> None:
        last = self.last
        order.ahead = last
        if last is None:
            self.first = order
        else:
            last.behind = order
        self.last = order

    def dequeue(self, order: Order) -> None:
        ahead, behind = order.ahead, order.behind
        if ahead is None:
            self.first = behind
        else:
            ahead.behind = behind
        if behind is None:
            self.last = ahead
        else:
            behind.ahead = ahead
        order.ahead = order.behind = None

    def move_behind(self, order: Order, ahead: Order) -> None:
        self.dequeue(order)
        behind = ahead.behind
        order.ahead, order.behind = ahead, behind
        ahead.behind = order
        if behind is None:
            self.last = order
        else:
            behind.ahead = order

    def mark_hidden(self, order: Order, hides: bool) -> None:
        hidden = self.hidden or {}
        if hides:
            hidden[order.number] = order
        else:
            del hidden[order.number]
        self.hidden = hidden or None
