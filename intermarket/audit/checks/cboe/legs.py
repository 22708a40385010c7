"""A strategy's order trades all its legs or none, in ratio, at prices that add up to its net price."""

from collections import Counter, defaultdict

from intermarket.audit.checks.base import CboeCheck
from intermarket.audit.market.events import Event, Trade
from intermarket.audit.market.listing import Listing
from intermarket.audit.market.orders import Order
from intermarket.audit.units import as_good, dollars


class Account:
    """What one order has traded in one action."""

    def __init__(self) -> None:
        self.units = 0
        self.value = 0  # at net prices
        self.qty: Counter[Listing] = Counter()
        self.cost: Counter[Listing] = Counter()


class Legs(CboeCheck):
    def begin(self) -> None:
        self._accounts: dict[Order, Account] = defaultdict(Account)

    def on_trade(self, trade: Trade) -> None:
        for leg in trade.sides:
            if leg.is_leg and leg.parent:
                self._accounts[leg.parent].qty[trade.listing] += trade.qty
                self._accounts[leg.parent].cost[trade.listing] += trade.qty * trade.price

    def on_fill(self, event: Event) -> None:
        order, qty, price = event.order, event.values["qty"], event.values["price"]
        if not order.listing.legs:
            return
        self._accounts[order].units += qty
        self._accounts[order].value += qty * price
        if not as_good(order.buy, price, order.limit):
            text = f"was filled at a net {dollars(price)}, beyond its limit of {dollars(order.limit)}"
            self.report_order("limit", order, text)
        if not 0 < qty <= order.leaves + order.unreported:
            self.report_order("shares", order, "was filled for more than it had open")

    def settle(self) -> None:
        while self._accounts:
            order, account = self._accounts.popitem()
            if flaw := _flaw(order, account):
                text = f"{order.id} was filled for {account.units} units, but {flaw}"
                self.report("legs", order.listing, text, order.id)


def _flaw(order: Order, account: Account) -> str:
    net = 0  # in hundredths, because a stock's ratio of 1 is 100 shares at the price of one
    for leg, ratio in order.listing.legs.items():
        due = account.units * abs(ratio) * leg.leg_size
        if account.qty[leg] != due:
            return f"its leg {leg.symbol} traded {account.qty[leg]} and not {due}"
        net += account.cost[leg] * (100 // leg.leg_size) * (1 if ratio > 0 else -1)
    # A fill's net price is a mean, rounded to a millionth.
    if account.units and abs(net - 100 * account.value) > 100 * account.units * len(account.qty):
        mean = account.value // account.units
        return f"its legs add up to {dollars(net // 100 // account.units)} and not {dollars(mean)}"
    return ""
