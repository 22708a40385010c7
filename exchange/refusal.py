"""Why a command was refused."""

from exchange.order import Order


class Refusal:
    """A stable word, and a sentence for a person."""

    def __init__(self, reason: str, text: str) -> None:
        self.reason = reason
        self.text = text


def duplicate_id(order: Order) -> Refusal:
    return Refusal("duplicate-id", f"the order ID {order.id} has been used already")
