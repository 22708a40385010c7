"""CBOE Rule 6.53C(d): who gets a complex order that was auctioned.

At each price, after the legs, come customers by time, then the orders that were there, then all the rest.
"""

from intermarket.audit.allocation import Scheme, Shares, listed
from intermarket.audit.checks.base import CboeCheck
from intermarket.audit.checks.cboe.awards import award_in, offers_to
from intermarket.audit.market.auction import Auction
from intermarket.audit.market.events import Trade
from intermarket.audit.market.orders import Order
from intermarket.audit.units import dollars

CUSTOMERS, EARLIER_ORDERS, THE_REST = range(3)


class CoaTiers(CboeCheck):
    def begin(self) -> None:
        # By auction, order, price and tier: the sizes before its first trade, and what each has been given.
        self._tiers: dict[tuple[Auction, Order, int, int], tuple[Shares, Shares]] = {}

    def on_trade(self, trade: Trade) -> None:
        award = award_in(trade)
        if award is None or award.auction.kind != "coa":
            return
        auction, order, contra = award
        if contra.limit not in (None, trade.price):
            self.report_trade("price", trade, f"is not at the price of {contra.id}, {dollars(contra.limit)}")
        offers, tier = offers_to(auction, order.buy).get(trade.price, {}), _tier(auction, contra)
        if first := next((each for each in offers if _goes_before(auction, each, contra)), None):
            self.report_trade("priority", trade, f"passed over {first.id}", first.id)
        # An order that ends the auction from the other side shares in the last tier, and is not in `offers`.
        if tier == EARLIER_ORDERS or (tier == THE_REST and auction.reason != "opposite-side"):
            sizes = {each: size for each, size in offers.items() if _tier(auction, each) == tier}
            _, given = self._tiers.setdefault((auction, order, trade.price, tier), (sizes, {}))
            given[contra] = given.get(contra, 0) + trade.qty

    def settle(self) -> None:
        while self._tiers:
            (_, order, price, _), (sizes, given) = self._tiers.popitem()
            shares = Scheme(order.listing).method(sizes, sum(given.values()))
            due = {each: qty for each, qty in shares.items() if qty}
            if due != given:
                text = f"{order.id} at {dollars(price)} went to {listed(given)}, but was due to {listed(due)}"
                self.report("priority", order.listing, text, order.id, *(each.id for each in due | given))


def _tier(auction: Auction, order: Order) -> int:
    if order.is_customer:
        return CUSTOMERS
    return EARLIER_ORDERS if order.resting and order.placed < auction.rank else THE_REST


def _goes_before(auction: Auction, one: Order, other: Order) -> bool:
    if one.is_customer and other.is_customer:
        return one.placed < other.placed
    return _tier(auction, one) < _tier(auction, other)
