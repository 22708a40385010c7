"""The trades of one complex execution stand or fall together: a correction of one carries to the others."""

from typing import Any, Final

from exchange.events import Trade
from exchange.listing import Listing
from exchange.mechanism import Mechanism
from exchange.order import Order
from exchange.refusal import Refusal
from exchange.strategy.leg_prices import LegMarket, leg_prices
from exchange.strategy.legs import Leg
from exchange.units import NO_ASK, NO_BID, mean_price

# Sections of the records, for today's trades.
_PACKAGES: Final = "packages"  # by its first trade
_FIRST_OF: Final = "package trades"

Standings = dict[str, tuple[int, int]]  # by trade ID, its quantity and price


class Packages(Mechanism):
    """A package has each leg's trades, and the strategy's trade or else the order that legged in."""

    def __init__(self, listing: Listing, legs: list[Leg]) -> None:
        super().__init__("packages", listing)
        self.awake = False
        self.carrying = False  # the corrections that it makes carry no further
        self._legs = legs
        for each in [leg.listing for leg in legs]:
            if not any(isinstance(observer, Corrections) for observer in each.rules.observers):
                each.rules.observers.append(Corrections(each))

    def note(self, trades: list[Trade], order: Order | None, units: int, net: int) -> None:
        """Without an `order`, the first of the trades is the strategy's."""
        records, first = self.listing.ledger.records, trades[0].id
        legs = [[trade.id for trade in trades if trade.symbol == leg.listing.symbol] for leg in self._legs]
        package = {"strategy": self.listing.symbol, "first": first, "legs": legs, "units": units, "net": net}
        records.put(_PACKAGES, first, package if order is None else {**package, "order": order.id})
        for trade in trades:
            records.put(_FIRST_OF, trade.id, first)

    def on_midnight(self) -> None:
        self.listing.ledger.records.clear(_PACKAGES)
        self.listing.ledger.records.clear(_FIRST_OF)

    def plan(self, package: dict[str, Any], trade: Trade, qty: int, price: int) -> Standings | Refusal:
        """How the legs' trades are to stand once this trade has that quantity and price."""
        review = self.listing.venue.review
        plan = {id: review.standing(self._trade(id)) for ids in package["legs"] for id in ids}
        units = qty
        for at, leg in enumerate(self._legs):
            if trade.id in package["legs"][at]:
                plan[trade.id] = (qty, price)
                units, odd = divmod(sum([plan[id][0] for id in package["legs"][at]]), leg.qty)
                if odd and qty:
                    return Refusal(
                        "quantity", f"a leg keeps whole units of {self.listing.symbol}, {leg.qty} each"
                    )
        for at, leg in enumerate(self._legs):
            if not self._resize(plan, package["legs"][at], trade.id, units * leg.qty):
                return Refusal(
                    "quantity", f"the leg {leg.listing.symbol} has too little left to stay in ratio"
                )
        if trade.symbol == self.listing.symbol and price != package["net"]:
            return self._reprice(plan, [ids[0] for ids in package["legs"]], price)
        return plan

    def carry(self, package: dict[str, Any], trade: Trade, plan: Standings) -> None:
        units = sum([plan[id][0] for id in package["legs"][0]]) // self._legs[0].qty
        value = 0
        for at, leg in enumerate(self._legs):
            value += leg.net(sum([plan[id][0] * plan[id][1] for id in package["legs"][at]]))
        net = mean_price(value, units) if units else package["net"]
        ledger, review = self.listing.ledger, self.listing.venue.review
        ledger.records.put(_PACKAGES, package["first"], {**package, "units": units, "net": net})
        if "order" not in package:
            plan = {package["first"]: (units, net), **plan}
        elif (units, net) != (package["units"], package["net"]):
            order = self.listing.venue.orders[package["order"]]
            order.filled += units - package["units"]
            order.value += units * net - package["units"] * package["net"]
            ledger.touch(order)
            self.listing.announce("fill-adjusted", (order.id, trade.id, package["units"], units, net))
        self.carrying = True
        for id, standing in plan.items():
            if standing[0] and standing != review.standing(self._trade(id)):
                review.adjust(id, standing[0], standing[1])
            elif not standing[0] and review.standing(self._trade(id))[0]:
                review.bust(id)
        self.carrying = False

    def _resize(self, plan: Standings, ids: list[str], fixed: str, total: int) -> bool:
        """The latest trades give way first, and none exceeds what it traded or returns from a bust."""
        short = total - sum([plan[id][0] for id in ids])
        for id in reversed(ids):
            qty, price = plan[id]
            if qty and id != fixed:
                plan[id] = (min(max(qty + short, 0), self._trade(id).qty), price)
                short -= plan[id][0] - qty
        return not short

    def _reprice(self, plan: Standings, ids: list[str], net: int) -> Standings | Refusal:
        """The legs move as little as they can."""
        markets = [LegMarket(leg.ratio, NO_BID, NO_ASK) for leg in self._legs]
        for at, market in enumerate(markets):
            market.doubled_midpoint = 2 * plan[ids[at]][1]
        prices = leg_prices(markets, net)
        if prices is None:
            return Refusal("price", "no prices of the legs in whole cents add up to that")
        return {id: (plan[id][0], prices[at]) for at, id in enumerate(ids)}

    def _trade(self, id: str) -> Trade:
        trade = self.listing.venue.review.find(id)
        assert trade is not None
        return trade


class Corrections(Mechanism):
    """An observer of a strategy or a leg, which takes a correction to the trade's package."""

    def __init__(self, listing: Listing) -> None:
        super().__init__("corrections", listing)

    def correction_refusal(self, trade: Trade, qty: int, price: int) -> Refusal | None:
        found = self._package(trade)
        plan = None if found is None else found[0].plan(found[1], trade, qty, price)
        return plan if isinstance(plan, Refusal) else None

    def on_correction(self, trade: Trade, old_qty: int, qty: int) -> None:
        found = self._package(trade)
        if found is not None:
            packages, package = found
            plan = packages.plan(package, trade, qty, self.listing.venue.review.standing(trade)[1])
            assert not isinstance(plan, Refusal)
            packages.carry(package, trade, plan)

    def _package(self, trade: Trade) -> tuple[Packages, dict[str, Any]] | None:
        records = self.listing.ledger.records
        package = records.section(_PACKAGES).get(records.section(_FIRST_OF).get(trade.id, ""))
        if package is None:
            return None
        packages = self.listing.venue.listings[package["strategy"]].find("packages")
        assert isinstance(packages, Packages)
        return None if packages.carrying else (packages, package)
