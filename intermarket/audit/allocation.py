"""Who is due what at one price, worked out from the rulebook alone and in exact fractions."""

from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import NamedTuple

from intermarket.audit.market.listing import Listing
from intermarket.audit.market.orders import Order

Shares = dict[Order, int]  # in time order


class Interest(NamedTuple):
    """A resting order as it stood before the incoming one."""

    order: Order
    shown: int
    hidden: int
    placed: int
    arrived: int
    turner: bool
    minimum: int

    @staticmethod
    def of(order: Order) -> "Interest":
        hidden = order.resting - order.shown
        return Interest(order, order.shown, hidden, order.placed, order.arrived, order.turner, order.minimum)


def listed(shares: Shares) -> str:
    return ", ".join(f"{order.id} {qty}" for order, qty in shares.items())


def by_time(sizes: Shares, qty: int) -> Shares:
    due = {}
    for order, size in sizes.items():
        due[order] = min(size, qty)
        qty -= due[order]
    return due


def pro_rata(sizes: Shares, qty: int) -> Shares:
    total = sum(sizes.values())
    if qty >= total:
        return sizes
    return _rounded({order: Fraction(qty * size, total) for order, size in sizes.items()}, qty)


def uma(sizes: Shares, qty: int) -> Shares:
    """The mean of an equal share and a pro-rata share. What exceeds a size is shared out again."""
    sizes = {order: size for order, size in sizes.items() if size}
    total = sum(sizes.values())
    if qty >= total:
        return sizes
    exact = {
        order: (Fraction(qty, len(sizes)) + Fraction(qty * size, total)) / 2 for order, size in sizes.items()
    }
    full = {order: size for order, size in sizes.items() if exact[order] > size}
    if not full:
        return _rounded(exact, qty)
    rest = {order: size for order, size in sizes.items() if order not in full}
    return full | uma(rest, qty - sum(full.values()))


def equally(sizes: Shares, qty: int) -> Shares:
    if qty >= sum(sizes.values()):
        return sizes
    full = {order: size for order, size in sizes.items() if size * len(sizes) < qty}
    if not full:
        return _rounded(dict.fromkeys(sizes, Fraction(qty, len(sizes))), qty)
    rest = {order: size for order, size in sizes.items() if order not in full}
    return full | equally(rest, qty - sum(full.values()))


def _rounded(exact: dict[Order, Fraction], qty: int) -> Shares:
    """Each share rounded down, then single shares by largest remainder, ties by time."""
    due = {order: int(share) for order, share in exact.items()}
    for order in sorted(exact, key=lambda order: due[order] - exact[order])[: qty - sum(due.values())]:
        due[order] += 1
    return due


METHODS: dict[str, Callable[[Shares, int], Shares]] = {
    "price-time": by_time,
    "pro-rata": pro_rata,
    "uma": uma,
}


class Division:
    """Shares that are being given out."""

    def __init__(self, sizes: Shares, qty: int) -> None:
        self.sizes = dict(sizes)
        self.left = qty
        self.due: Shares = {}

    def of(self, wanted: Callable[[Order], bool]) -> Shares:
        return {order: size for order, size in self.sizes.items() if wanted(order)}

    def give(self, shares: Shares) -> None:
        for order, qty in shares.items():
            if qty:
                self.due[order] = self.due.get(order, 0) + qty
                self.sizes[order] = self.sizes.get(order, 0) - qty
                self.left -= qty

    def give_by_time(self, sizes: Shares, most: int | None = None) -> None:
        self.give(by_time(sizes, self.left if most is None else min(most, self.left)))


class Scheme:
    """A listing's method and overlays."""

    def __init__(self, listing: Listing) -> None:
        self.listing = listing
        model = listing.first_leg
        default = "pro-rata" if model.rulebook == "hybrid" else "price-time"
        self.method = METHODS.get(model.declared.word("allocation", default), by_time)
        self.overlays = [
            each for each in model.declared.words("overlays") if model is listing or each == "customer"
        ]
        if self.method is not by_time and "customer" not in self.overlays:
            self.overlays.insert(0, "customer")
        self.is_by_time = self.method is by_time and "entitlement" not in self.overlays

    def allocate(self, pool: list[Interest], qty: int, ahead: Shares) -> Shares:
        """Displayed shares by the scheme; then hidden ones in the order of entry; then contingent orders."""
        pool = sorted(pool, key=lambda each: each.placed)
        division = Division({each.order: each.shown for each in pool if each.shown}, qty)
        self.divide(division, {each.order for each in pool if each.turner}, ahead)
        reserves = sorted((each for each in pool if not each.minimum), key=lambda each: each.arrived)
        division.give_by_time({each.order: each.hidden for each in reserves})
        for each in pool:
            if 0 < each.minimum <= division.left:
                division.give_by_time({each.order: each.hidden})
        return division.due

    def divide(self, division: Division, turners: set[Order], ahead: Shares, entitles: bool = True) -> None:
        if any(ahead.values()):
            if "customer" in self.overlays:
                division.give_by_time(division.of(lambda order: order.is_customer))
            division.give_by_time(
                {order: min(size, ahead.get(order, 0)) for order, size in division.sizes.items()}
            )
        entitled = "entitlement" in self.overlays
        for overlay in self.overlays:
            if overlay == "customer":
                division.give_by_time(division.of(lambda order: order.is_customer))
            elif overlay == "turner":
                division.give_by_time(
                    division.of(lambda it: it in turners and not (entitled and self.is_dpm(it)))
                )
            elif overlay == "entitlement" and entitles:
                self._entitle(division)
        division.give(self.method(division.sizes, division.left))

    def is_dpm(self, order: Order) -> bool:
        return self.listing.makers.get(order.member, "maker") != "maker" and not order.is_customer

    def percent(self, orders: Iterable[Order]) -> int:
        """The DPM's entitlement, where these orders are at the price."""
        listing = self.listing
        rivals = {
            each.member
            for each in orders
            if listing.makers.get(each.member) == "maker" and not each.is_customer
        }
        default = (0, 50, 40, 30)[min(len(rivals), 3)] if listing.rulebook == "hybrid" else 40
        return listing.declared.number("entitlement", default)

    def _entitle(self, division: Division) -> None:
        own = division.of(self.is_dpm)
        right = self.method(own, division.left * self.percent(division.sizes) // 100)
        if self.method is by_time:
            division.give(right)
        elif own:
            # It gets the greater of its entitlement and its share, and nothing more.
            shares = self.method(division.sizes, division.left)
            share = {order: qty for order, qty in shares.items() if order in own}
            division.give(share if sum(share.values()) >= sum(right.values()) else right)
            division.sizes = division.of(lambda order: order not in own)
