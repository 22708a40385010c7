"""The marketing fee is charged on the trades that owe it, and on no others."""

from intermarket.audit.checks.base import CboeCheck
from intermarket.audit.market.events import Event, Trade
from intermarket.audit.market.orders import Order
from intermarket.audit.units import dollars

TOO_LARGE = 1_000  # contracts


class MarketingFee(CboeCheck):
    def begin(self) -> None:
        self._owed: dict[str, tuple[Trade, str, int]] = {}
        self._corrected: set[str] = set()

    def on_trade(self, trade: Trade) -> None:
        listing = trade.listing
        rate = listing.declared.price("marketing-fee") if listing.rulebook == "hybrid" else 0
        if not rate:
            return
        sides = [order.parent or order for order in trade.sides]
        makers = [order for order in sides if order.member in listing.makers and not order.is_customer]
        others = [order for order in sides if order not in makers]
        is_exempt = any("fee-exempt" in order.options for order in sides)
        if makers and others and self._attracts(others[0]) and not is_exempt:
            self._owed[trade.values["id"]] = (trade, makers[0].member, trade.qty * rate)

    def on_busted(self, event: Event) -> None:
        self._corrected.add(event.values["trade"])

    on_adjusted = on_busted

    def on_fee(self, event: Event) -> None:
        values = event.values
        owed = self._owed.pop(values["trade"], None)
        if owed is None and (values["trade"] in self._corrected or not self.market.is_complete):
            return
        if owed is None or owed[1:] != (values["member"], values["amount"]):
            due = "none is due" if owed is None else f"{owed[1]} owes {dollars(owed[2])}"
            charged = f"{values['member']} was charged {dollars(values['amount'])} for {values['trade']}"
            self.report("fee", event.listing, f"{charged}, and {due}")

    def settle(self) -> None:
        self._corrected.clear()
        while self._owed:
            trade, member, amount = self._owed.popitem()[1]
            self.report(
                "fee", trade.listing, f"{member} was not charged {dollars(amount)} for {trade}", *trade.ids
            )

    def _attracts(self, order: Order) -> bool:
        options = [abs(ratio) for leg, ratio in order.listing.legs.items() if leg.rulebook == "hybrid"]
        member = self.market.members.get(order.member)
        pays = "preferred" in order.options or (member is not None and member.is_on("accepts-payment"))
        return pays and order.qty * (sum(options) or 1) < TOO_LARGE
