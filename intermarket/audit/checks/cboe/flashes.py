"""CBOE Rules 52.6 and 52.7: an order with a better price away is shown, and only then goes to the DPM."""

from intermarket.audit.checks.base import CboeCheck
from intermarket.audit.market.events import Event, Trade
from intermarket.audit.market.listing import Listing
from intermarket.audit.market.orders import Order
from intermarket.audit.units import SECOND, as_good

LONGEST_FLASH = 3 * SECOND


class Flashes(CboeCheck):
    def begin(self) -> None:
        self._ends: dict[Order, int] = {}
        self._shown: dict[Order, int] = {}  # with the price of the flash

    def on_flash(self, event: Event) -> None:
        order = event.order
        self._ends[order] = event.time + min(_length(event.listing), LONGEST_FLASH)
        self._shown[order] = event.values["price"]
        is_marketable = any(
            as_good(order.buy, price, order.limit) for price in prices_away(order, self.market.now)
        )
        if order.is_immediate:
            self.report_order("flash", order, "is immediate, and was flashed")
        elif "its" not in order.options and not is_marketable:
            self.report_order("flash", order, "was flashed, but no away quotation is within its limit")

    def on_flash_ended(self, event: Event) -> None:
        self._check_length(event.order)
        self._ends.pop(event.order, None)

    def on_routed(self, event: Event) -> None:
        self._check_was_shown(event.order, "routed")

    def on_trade(self, trade: Trade) -> None:
        if trade.listing.rulebook != "stoc":
            return
        order = trade.resting if trade.resting and trade.resting.waits_for == "flash" else None
        if order is None and len(trade.sides) == 1 and trade.sides[0].waits_for != "odd-lot":
            order = trade.incoming if trade.listing.dpm in trade.ids else None
            if order is not None:
                self._check_was_shown(order, "taken by the DPM")
        if order is None or ("its" in order.options and trade.price == self._shown.get(order)):
            return
        if trade.price not in prices_away(order, self.market.now):
            self.report_trade("flash", trade, "is not at the better price away")

    def settle(self) -> None:
        for order in list(self._ends):
            if order.leaves and order.waits_for == "flash":
                self._check_length(order)
            else:
                del self._ends[order]
        for order in self.market.changed_orders if self._shown else ():
            if not order.leaves:
                self._shown.pop(order, None)

    def _check_length(self, order: Order) -> None:
        if self.market.now > self._ends.get(order, self.market.now):
            del self._ends[order]
            self.report_order("flash", order, "was flashed for longer than the rule allows")

    def _check_was_shown(self, order: Order, what: str) -> None:
        listing = order.listing
        is_due = listing.rulebook == "stoc" and _length(listing) and "moc" not in order.options
        if is_due and order not in self._shown:
            self.report_order("flash", order, f"was {what} without a flash")


def prices_away(order: Order, now: int) -> list[int]:
    """The best away price for the order. Two at the instant when a sweep lapses."""
    return [each.price for at in (now, now + 1) if (each := order.listing.binding(not order.buy, at))]


def _length(listing: Listing) -> int:
    return listing.declared.duration("flash", "1s")
