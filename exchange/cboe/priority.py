"""A symbol's allocation scheme, applied to the orders at one price."""

from exchange.allocation import Allocation, PriceTime, Share, merged
from exchange.cboe.makers import Makers
from exchange.cboe.prices import top
from exchange.cboe.scheme import Scheme, Standing, by_time
from exchange.level import Level
from exchange.listing import Listing
from exchange.mechanism import Mechanism
from exchange.order import Order, arrival


class Priority(Allocation):
    """Displayed shares go by the scheme. Behind them come reserves, then contingent orders, by time."""

    def __init__(self, scheme: Scheme, makers: Makers) -> None:
        self.scheme = scheme
        self.makers = makers
        # By price and order number: regenerated shares that go first against the current incoming order.
        self.ahead: dict[int, dict[int, int]] = {}
        self._by_time_alone = scheme.method == "price-time" and not scheme.overlays
        self._price_time = PriceTime()

    def allocate(self, level: Level, qty: int, incoming: Order) -> list[Share]:
        if self._by_time_alone and level.hidden is None and not self.ahead:
            return self._price_time.allocate(level, qty, incoming)
        stp = incoming.terms.stp
        orders = level.orders()
        met: list[Share] = []
        while True:
            shares = self._in_turn(orders, qty)
            own = [share for share in shares if share.order.member == incoming.member] if stp else []
            for share in own:
                share.qty = 0
            if not (own and stp == "oldest"):
                return met + shares
            # Those orders are cancelled, so the others divide the shares without them.
            met += own
            gone = {share.order.number for share in own}
            orders = [order for order in orders if order.number not in gone]

    def divide(self, orders: list[Order], qty: int) -> list[Share]:
        """Divide up to `qty` among resting orders of one price, which are in the order of their places."""
        return merged(self._in_turn(orders, qty))

    def _in_turn(self, orders: list[Order], qty: int) -> list[Share]:
        """A reserve is a share of its own, so that self-trade prevention can stop the order before it."""
        displayed = [Share(order, order.shown) for order in orders if order.shown]
        shares = self.scheme.divide(displayed, qty, self.standing(orders))
        qty -= sum([share.qty for share in shares])
        if not qty:
            return shares
        reserves = [order for order in orders if order.held > order.shown and not order.terms.minimum]
        reserves.sort(key=arrival)
        for at, part in enumerate(by_time([order.held - order.shown for order in reserves], qty)):
            if part:
                shares.append(Share(reserves[at], part))
                qty -= part
        for order in orders:
            if order.terms.minimum and qty >= min(order.terms.minimum, order.held):
                shares.append(Share(order, min(order.held, qty)))
                qty -= shares[-1].qty
        return shares

    def standing(self, orders: list[Order]) -> Standing:
        standing = Standing()
        standing.dpm = self.makers.dpm
        standing.makers = self.makers.members
        if orders:
            standing.ahead = self.ahead.get(orders[0].price) or {}
        if "turner" in self.scheme.overlays:
            standing.turner = next(filter(_is_turner, orders), None)
        return standing


def trade_in_pairs(
    listing: Listing, buys: list[Share], sells: list[Share], price: int, exception: str
) -> None:
    """Where neither side is incoming: pair two allocations of one quantity, in their order."""
    sells = sells[::-1]
    for buy in buys:
        while buy.qty:
            sell = sells[-1]
            qty = min(buy.qty, sell.qty)
            listing.trade(buy.order, sell.order, qty, price, exception, False)
            buy.qty -= qty
            sell.qty -= qty
            if not sell.qty:
                sells.pop()


class Turners(Mechanism):
    """Marks the order that betters the best price.

    The mark is the order's arrival, and so lapses with the next. Its negative marks an order that has rested
    without bettering anything.
    """

    def __init__(self, listing: Listing) -> None:
        super().__init__("turners", listing)

    def on_placed(self, order: Order) -> None:
        level = order.level
        if level is None or abs(order.recall("turner", 0)) == order.arrived:
            return
        is_alone = level.first is order and level.last is order
        is_new = order.placed == self.listing.ledger.last_rank  # and not returned shares that join it
        if is_alone and is_new and top(self.listing, order.buy) is level:
            order.remember("turner", order.arrived)
        elif order.terms.display:
            # A display that refreshes betters nothing, even if it is then alone.
            order.remember("turner", -order.arrived)


def pass_on_turn(old: Order, new: Order) -> None:
    """A quote's side that has taken the place of the last is the turner if that was, and never otherwise."""
    new.remember("turner", new.arrived if _is_turner(old) else -new.arrived)


def _is_turner(order: Order) -> bool:
    return order.recall("turner", 0) == order.arrived
