"""CBOE Rule 52.8: an odd lot trades with a maker, at the NBBO or at its limit."""

from intermarket.audit.checks.base import CboeCheck
from intermarket.audit.checks.cboe.flashes import prices_away
from intermarket.audit.market.events import Trade
from intermarket.audit.market.orders import Order
from intermarket.audit.units import dollars


class OddLots(CboeCheck):
    def on_trade(self, trade: Trade) -> None:
        listing = trade.listing
        for order in trade.sides:
            if order.waits_for != "odd-lot" or trade.is_opening:
                continue
            dealer = trade.ids[order.buy]
            if order.went_to_dpm and dealer == listing.dpm and trade.price in prices_away(order, trade.time):
                continue  # a replace cut it to an odd lot while it waited, and the DPM has stepped up
            price = listing.national(not order.buy) if order.limit is None else order.limit
            if len(trade.sides) == 2 or dealer not in listing.makers:
                self._breach(trade, order, "is not with a market maker")
            elif trade.price != price and listing.book_is_known:
                self._breach(trade, order, f"is not at {dollars(price)}")
            elif dealer != (due := _dealer(order, trade.price)):
                self._breach(trade, order, f"was due to {due}")

    def _breach(self, trade: Trade, order: Order, text: str) -> None:
        self.report_trade("odd-lot", trade, f"is of the odd lot {order.id}, and {text}")


def _dealer(order: Order, price: int) -> str:
    """For a market order, the earliest maker that quotes the price. Otherwise the DPM."""
    level = order.listing.book[not order.buy].by_price.get(price) if order.limit is None else None
    quoting = (each.member for each in (level.displayed if level else ()) if "quote" in each.options)
    return next(quoting, order.listing.dpm)
