"""How the orders at one price share an incoming order. Nothing here changes the book."""

from mypy_extensions import mypyc_attr

from exchange.level import Level
from exchange.order import Order


class Share:
    """A resting order's part of an incoming one. Zero marks an order that was met but may not trade."""

    def __init__(self, order: Order, qty: int) -> None:
        self.order = order
        self.qty = qty


@mypyc_attr(allow_interpreted_subclasses=True)
class Allocation:
    def allocate(self, level: Level, qty: int, incoming: Order) -> list[Share]:
        """Divide up to `qty` among the level's orders, in the order that they are met.

        If the incoming order has `stp`, its member's orders are met in their turn and get nothing.
        """
        raise NotImplementedError


class PriceTime(Allocation):
    """Displayed shares by time, then hidden shares by order of entry."""

    def allocate(self, level: Level, qty: int, incoming: Order) -> list[Share]:
        shares: list[Share] = []
        barred = incoming.member if incoming.terms.stp else ""
        order = level.first
        while order is not None and qty:
            part = 0 if barred and order.member == barred else min(order.shown, qty)
            shares.append(Share(order, part))
            qty -= part
            order = order.behind
        if qty and level.hidden is not None:
            for hidden in level.hidden.values():
                part = 0 if hidden.member == barred else min(hidden.held - hidden.shown, qty)
                shares.append(Share(hidden, part))
                qty -= part
                if not qty:
                    break
        return shares


def merged(shares: list[Share]) -> list[Share]:
    """One share for each order, in the order of their first allocation."""
    by_order: dict[int, Share] = {}
    for share in shares:
        first = by_order.setdefault(share.order.number, share)
        if first is not share:
            first.qty += share.qty
    return list(by_order.values())


def until_barred(shares: list[Share]) -> list[Share]:
    """The shares up to and including the first order that may not trade."""
    for index, share in enumerate(shares):
        if not share.qty:
            return shares[: index + 1]
    return shares
