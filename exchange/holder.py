"""A place where shares wait: the book, or a queue out of sight."""

from mypy_extensions import mypyc_attr

from exchange.order import Order
from exchange.refusal import Refusal


@mypyc_attr(allow_interpreted_subclasses=True)
class Holder:
    def __init__(self, name: str) -> None:
        self.name = name

    def restore(self, order: Order) -> None:
        """Take back a stored order as it was. Orders come in the order of their places."""
        raise NotImplementedError

    def release(self, order: Order) -> None:
        """Give up all of the order's shares."""
        raise NotImplementedError

    def shrink(self, order: Order, qty: int) -> None:
        """Give up some of the order's shares and keep its place."""
        order.held -= qty

    def take(self, order: Order, qty: int) -> None:
        """Give up shares that trade."""
        if qty == order.held:
            self.release(order)
        else:
            self.shrink(order, qty)

    def veto(self, order: Order, replacing: bool) -> Refusal | None:
        """Why the order cannot be cancelled or replaced just now."""
        return None

    def before_withdraw(self, order: Order) -> None:
        """Where the book has a keeper: the order is about to be cancelled, and may still trade."""

    def on_rest(self, order: Order) -> None:
        """For one of the book's `watchers`: an order with options has entered it, or been restored to it."""

    def on_leave(self, order: Order) -> None:
        """For one of the book's `watchers`: an order with options has left it."""
