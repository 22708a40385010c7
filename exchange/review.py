"""Clearly erroneous executions (ISE Rule 2128): a member asks, and the operator decides."""

from __future__ import annotations

from bisect import bisect_left
from typing import TYPE_CHECKING

from exchange.checks import MAX_PRICE
from exchange.events import Corrected, Trade
from exchange.refusal import Refusal
from exchange.units import DOLLAR, MINUTE, NO_PRICE, format_price

if TYPE_CHECKING:
    from exchange.venue import Venue


def guideline(reference: int) -> int:
    """How many percent from the last sale a trade must be to count as clearly erroneous."""
    return 10 if reference <= 25 * DOLLAR else 5 if reference <= 50 * DOLLAR else 3


class Review:
    """Of today's trades. Each command gives an event, and returns why it was refused, if it was."""

    def __init__(self, venue: Venue) -> None:
        self._venue = venue
        self._ledger = venue.ledger
        # Records, by trade ID.
        self._outliers = "outliers " + venue.name  # the last sale before a trade that meets the guideline
        self._corrections = "corrections " + venue.name  # its quantity and price now
        self._requests = "requests " + venue.name  # the member that waits for a decision

    def find(self, id: str) -> Trade | None:
        trades = self._venue.trades
        index = bisect_left(trades, (len(id), id), key=_sequence)
        return trades[index] if index < len(trades) and trades[index].id == id else None

    def standing(self, trade: Trade) -> tuple[int, int]:
        """The trade's quantity and price after any correction. A busted one has no quantity."""
        qty, price = self._ledger.records.section(self._corrections).get(trade.id, (trade.qty, trade.price))
        return qty, price

    def note(self, trade: Trade, last_sale: int) -> None:
        """Keep the sale before a new trade, if the trade is far enough from it to meet the guideline."""
        if last_sale > 0 and abs(trade.price - last_sale) * 100 >= last_sale * guideline(last_sale):
            self._ledger.records.put(self._outliers, trade.id, last_sale)

    def forget_day(self) -> None:
        for section in (self._outliers, self._corrections, self._requests):
            self._ledger.records.clear(section)

    def request(self, id: str, member: str) -> Refusal | None:
        trade = self.find(id)
        if trade is None or member not in (trade.buyer.member, trade.seller.member):
            return self._refuse(id, member, "unknown-trade", f"{member} has no trade {id} today")
        window = self._venue.listings[trade.symbol].rules.review_window
        if self._ledger.clock.now - trade.time > window:
            text = f"a review must be asked for within {window // MINUTE} minutes of the trade"
            return self._refuse(id, member, "too-late", text)
        if not self.standing(trade)[0]:
            return self._refuse(id, member, "too-late", f"{id} is busted already")
        self._ledger.records.put(self._requests, id, member)
        last_sale = self._last_sale_before(id)
        if last_sale == NO_PRICE:
            text = f"{format_price(trade.price)} is within the guideline"
        else:
            text = f"{format_price(trade.price)} is {guideline(last_sale)}% or more from the last sale"
            text += f", {format_price(last_sale)}"
        self._notice(id, member, "requested", text)
        return None

    def decline(self, id: str) -> Refusal | None:
        member = self._ledger.records.section(self._requests).get(id)
        if member is None:
            return self._refuse(id, "", "not-eligible", f"no review of {id} is waiting")
        self._ledger.records.put(self._requests, id, None)
        self._notice(id, member, "declined", f"{id} stands")
        return None

    def bust(self, id: str) -> Refusal | None:
        return self._correct(id, True, None, None)

    def adjust(self, id: str, qty: int | None, price: int | None) -> Refusal | None:
        """None leaves a term as it stands."""
        return self._correct(id, False, qty, price)

    def _correct(self, id: str, bust: bool, new_qty: int | None, new_price: int | None) -> Refusal | None:
        trade = self.find(id)
        if trade is None:
            return self._refuse(id, "", "unknown-trade", f"there is no trade {id} today")
        old_qty, old_price = self.standing(trade)
        if not old_qty:
            return self._refuse(id, "", "too-late", f"{id} is busted already")
        qty = 0 if bust else old_qty if new_qty is None else new_qty
        price = old_price if new_price is None else new_price
        if not bust and not 0 < qty <= trade.qty:
            return self._refuse(id, "", "quantity", f"the quantity must be from 1 to the {trade.qty} traded")
        listing = self._venue.listings[trade.symbol]
        if (price <= 0 and not listing.rules.net_prices) or abs(price) > MAX_PRICE:
            text = f"the price must be above zero and at most {format_price(MAX_PRICE)}"
            return self._refuse(id, "", "price", text)
        for observer in listing.rules.observers:
            refusal = observer.correction_refusal(trade, qty, price)
            if refusal is not None:
                return self._refuse(id, "", refusal.reason, refusal.text)
        ledger = self._ledger
        for order in (trade.buyer, trade.seller):
            order.filled += qty - old_qty
            order.value += qty * price - old_qty * old_price
            if not order.quiet:
                ledger.touch(order)
        ledger.records.put(self._corrections, id, [qty, price])
        ledger.records.put(self._requests, id, None)
        ledger.events.append(Corrected(ledger.clock.now, trade, old_qty, old_price, qty, price))
        for observer in listing.rules.observers:
            observer.on_correction(trade, old_qty, qty)
        corrected = self._last_sale_before(id) if bust else price
        if listing.last_sale == old_price and corrected != NO_PRICE and self._is_latest(trade):
            listing.last_sale = corrected
            ledger.stir(listing)
            ledger.settle()
        return None

    def _is_latest(self, trade: Trade) -> bool:
        """Whether no later trade of its symbol stands."""
        for later in reversed(self._venue.trades):
            if later is trade:
                break
            if later.symbol == trade.symbol and self.standing(later)[0]:
                return False
        return True

    def _last_sale_before(self, id: str) -> int:
        price: int = self._ledger.records.section(self._outliers).get(id, NO_PRICE)
        return price

    def _refuse(self, id: str, member: str, reason: str, text: str) -> Refusal:
        values = (id, member, "refused", None, text)
        self._ledger.notice(self._venue.name, "review", values)
        return Refusal(reason, text)

    def _notice(self, id: str, member: str, status: str, text: str) -> None:
        met = "not-met" if self._last_sale_before(id) == NO_PRICE else "met"
        self._ledger.notice(self._venue.name, "review", (id, member, status, met, text))


def _sequence(trade: Trade) -> tuple[int, str]:
    return len(trade.id), trade.id
