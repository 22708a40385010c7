"""What all checks share."""

from intermarket.audit.market.events import Trade
from intermarket.audit.market.listing import Listing
from intermarket.audit.market.observer import Observer
from intermarket.audit.market.orders import Order
from intermarket.audit.market.state import Market
from intermarket.audit.violation import Violation


class Check(Observer):
    """It sees each event before the market changes."""

    def __init__(self, market: Market, violations: list[Violation]) -> None:
        super().__init__(market)
        self._violations = violations
        self.begin()

    def begin(self) -> None:
        """Set up what the check remembers."""

    def report(self, kind: str, listing: Listing, text: str, *orders: str) -> None:
        """A violation by the listing's venue, now."""
        self.blame(kind, listing.venue, self.market.now, listing.symbol, text, *orders)

    def report_order(self, kind: str, order: Order, did: str) -> None:
        """As `report`, in a sentence that begins with the order's ID."""
        self.report(kind, order.listing, f"{order.id} {did}", order.id)

    def report_trade(self, kind: str, trade: Trade, did: str, *others: str) -> None:
        """As `report`, in a sentence that begins with the trade."""
        self.report(kind, trade.listing, f"{trade} {did}", *trade.ids, *others)

    def blame(self, kind: str, party: str, time: int, symbol: str, text: str, *orders: str) -> None:
        self._violations.append(Violation(kind, time, party, symbol, orders, text, self.market.run))


class CboeCheck(Check):
    cboe_only = True
