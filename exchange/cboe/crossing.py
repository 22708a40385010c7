"""A member's cross of an original order with its own contra side. The rulebook says how it trades."""

from typing import Any

from exchange.listing import Listing
from exchange.mechanism import Mechanism
from exchange.order import Order
from exchange.refusal import Refusal
from exchange.terms import Terms


class Cross:
    """The orders ID and ID.contra. `options` are the original order's, and `contra` sizes the other."""

    def __init__(
        self, id: str, member: str, symbol: str, buy: bool, qty: int, price: int, options: dict[str, Any]
    ) -> None:
        self.order = Order(id, member, symbol, buy, qty, price, Terms({"cross": id, **options}))
        size = options.get("contra", qty)
        self.contra = Order(id + ".contra", member, symbol, not buy, size, price, Terms({"cross": id}))


class Crossing(Mechanism):
    def __init__(self, listing: Listing) -> None:
        super().__init__("crossing", listing)
        self.awake = False

    def cross_refusal(self, order: Order, contra: Order) -> Refusal | None:
        """Why the cross is refused, when the symbol is trading and both sides are good orders."""
        raise NotImplementedError

    def cross(self, order: Order, contra: Order) -> None:
        """Both sides have been accepted, and are in hand."""
        raise NotImplementedError
