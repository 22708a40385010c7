"""Priority in the book: better prices first, and at one price the rulebook's allocation.

An incoming order's trades at one price are judged together, because it makes one trade with each resting
order, however many turns that order had.
"""

from collections.abc import Iterable
from itertools import islice

from intermarket.audit.allocation import Interest, Scheme, listed
from intermarket.audit.checks.base import Check
from intermarket.audit.market.book import Level
from intermarket.audit.market.events import Event, Trade
from intermarket.audit.market.orders import Order
from intermarket.audit.units import as_good, dollars


class Round:
    """The trades of one incoming order at one price, and the resting orders as they stood before."""

    def __init__(self, trade: Trade, resting: Order) -> None:
        self.first = trade
        self.buy = resting.buy
        self.price = resting.price
        self.taker: str = trade.values["sell" if resting.buy else "buy"]
        self.before: dict[Order, Interest] = {}
        self.given: dict[Order, int] = {}
        self.self_trade = False

    def continues(self, trade: Trade, resting: Order) -> bool:
        same_side = resting.listing is self.first.listing and resting.buy == self.buy
        return (
            same_side
            and resting.price == self.price
            and trade.values["sell" if self.buy else "buy"] == self.taker
        )

    def add(self, resting: Order, qty: int) -> None:
        self.before.setdefault(resting, Interest.of(resting))
        self.given[resting] = self.given.get(resting, 0) + qty


class Priority(Check):
    def begin(self) -> None:
        self._round: Round | None = None
        # The shares of regenerated quotes that go first against the order that traded them out, by price.
        self._ahead: dict[tuple[Order, int], int] = {}
        self._ahead_of: Order | None = None
        self._regenerated: Order | None = None

    def on_trade(self, trade: Trade) -> None:
        resting, incoming = trade.resting, trade.incoming
        # Auctions, crosses and the legs of two complex orders have rules and checks of their own.
        if resting and resting.is_leg:
            return
        if incoming and (incoming.auction or incoming.is_crossing):
            self._judge()
            return
        if resting is None or not resting.resting:
            self._judge()
            self._check_better_prices(trade)
            return
        if trade.price != resting.price:
            text = f"is not at the price where {resting.id} rests, {dollars(resting.price)}"
            self.report_trade("price", trade, text)
        if self._round is None or not self._round.continues(trade, resting):
            self._judge()
            self._check_better_prices(trade)
            self._round = Round(trade, resting)
        self._round.add(resting, trade.qty)

    def on_cancelled(self, event: Event) -> None:
        if event.values["reason"] != "self-trade":
            self._judge()
        elif self._round is not None:
            self._round.self_trade = True

    def on_lifted(self, event: Event) -> None:
        self._judge()
        order, listing = event.order, event.listing
        if event.values["reason"] == "priced-through" and listing.home:
            quotation = listing.binding(not order.buy, event.time + 1)
            if quotation is None or not quotation.betters(order.price):
                text = f"{order.id} lost its place, but no away quotation is priced through it"
                self.report("priority", listing, text, order.id)

    def _end_round(self, event: Event) -> None:
        self.settle()

    on_accepted = on_replaced = on_flash = on_auction = on_auction_ended = on_returned = on_state = _end_round

    def on_routed(self, event: Event) -> None:
        self._judge()

    def on_rung(self, event: Event) -> None:
        """A rung that comes or goes had no part in the round, unless self-trade prevention is removing it."""
        incoming = self._round and self._round.first.incoming
        if event.values["qty"] or not (incoming and "stp" in incoming.options):
            self._judge()

    def on_fill(self, event: Event) -> None:
        """Each time that a strategy's order legs in, its legs arrive anew."""
        if event.listing.legs and not event.order.unreported:
            self.settle()

    def on_regenerated(self, event: Event) -> None:
        round = self._round
        if round is not None and event.order is round.first.incoming:
            self.settle()
        elif round is not None and event.order in round.given:
            self._regenerated = event.order
            if round.first.incoming is not self._ahead_of:
                self._ahead.clear()
            self._ahead_of = round.first.incoming
            self._ahead[event.order, event.values["price"]] = round.given[event.order]

    def on_rested(self, event: Event) -> None:
        if event.order is not self._regenerated:
            self._end_round(event)
        self._regenerated = None

    def settle(self) -> None:
        self._judge()
        self._ahead.clear()

    def _judge(self) -> None:
        round, self._round = self._round, None
        if round is None:
            return
        listing = round.first.listing
        scheme, incoming = Scheme(listing), round.first.incoming
        ahead = self._ahead if incoming is self._ahead_of else {}
        pool = list(round.before.values())
        level = listing.book[round.buy].by_price.get(round.price)
        if level is not None:
            in_turn = not (scheme.overlays or ahead)
            others = self._first_passed_over(round, level) if in_turn else level.orders()
            pool += [Interest.of(order) for order in others if order not in round.given]
        is_quote_at_price = incoming and "quote" in incoming.options and incoming.limit == round.price
        if is_quote_at_price and listing.rulebook == "hybrid":
            pool = [each for each in pool if "quote" not in each.order.options]  # those lock, and trade later
        barred = {each.order for each in pool if incoming and incoming.may_yield_to(each.order)}
        willing = [each for each in pool if each.order in round.given or each.order not in barred]
        # Where all share, an order that is unseen or barred has had its effect on everyone's share.
        if not scheme.is_by_time and (round.self_trade or barred or not listing.book_is_known):
            return
        if ahead and incoming and "scale" in incoming.options:
            return  # no event tells where one rung ends, and with it a regenerated quote's right
        first = {each.order: ahead.get((each.order, round.price), 0) for each in pool} if ahead else {}
        due = scheme.allocate(willing, sum(round.given.values()), first)
        if due != round.given or (listing.rulebook == "ise" and list(due) != list(round.given)):
            text = f"{round.taker} at {dollars(round.price)} went to {listed(round.given)}"
            ids = [order.id for order in due | round.given]
            self.report("priority", listing, f"{text}, but was due to {listed(due)}", round.taker, *ids)

    def _first_passed_over(self, round: Round, level: Level) -> set[Order]:
        """The first order of each queue that got nothing. If it was due nothing, nor was any behind it."""
        found: set[Order] = set()
        for queue in (level.displayed, level.hidden):
            others = (order for order in queue if order not in round.given)
            found.update(islice(_willing(round.first, others), 1))
        return found

    def _check_better_prices(self, trade: Trade) -> None:
        listing, buy = trade.listing, trade.aggressor == "buy"
        with_dealer = any(id in listing.makers for id in trade.ids)
        # A complex order is passed over where its legs cannot be priced.
        if trade.aggressor is None or with_dealer or listing.legs:
            return
        # The book also goes before midpoint interest at an equal price.
        inclusive = trade.resting is not None and trade.resting.at_midpoint
        if trade.incoming is not None and trade.incoming.at_midpoint:
            return
        for level in listing.book[not buy].levels():
            if not as_good(buy, level.price, trade.price) or (level.price == trade.price and not inclusive):
                return
            away = listing.binding(buy, trade.time + 1)
            if not listing.within_bands(level.price) or (away and away.betters(level.price)):
                continue
            for order in _willing(trade, level.orders()):
                text = f"passed over {order.id} at {dollars(level.price)}"
                self.report_trade("priority", trade, text, order.id)
                return


def _willing(trade: Trade, orders: Iterable[Order]) -> Iterable[Order]:
    """The resting orders with which the incoming one could trade."""
    incoming = trade.incoming
    offered = incoming.in_hand if incoming and "scale" not in incoming.options else trade.qty
    return (
        each for each in orders if each.minimum <= offered and not (incoming and incoming.may_yield_to(each))
    )
