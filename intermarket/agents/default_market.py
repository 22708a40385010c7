"""The default market's promise: any symbol is listed on first use, and the away venues quote around it.

Those quotes stand still and straddle the first order's price. So that order rests, a second one can meet it
at home, and a symbol that nobody trades costs nothing.
"""

from exchange.checks import MAX_PRICE
from exchange.events import Row
from exchange.order import Order
from exchange.units import MILLISECOND, NO_PRICE
from intermarket.agents.floor import DEFAULT_PRICE, floor_of
from intermarket.scenario.declarations import declaration
from intermarket.scenario.scope import Scope
from intermarket.scenario.stage import Stage
from intermarket.settings import values

MAX_SYMBOLS = 5_000
_SIZES = {"EAST": 5_000, "WEST": 3_000, "NRTH": 2_000}  # each a tick further out than the last
_HALF_SPREAD = 200  # the price is divided by this
_REFILL = 250 * MILLISECOND
_CENTRES = "first use"  # the section of the market's records: each symbol's price, or 0 until it has one


def install(stage: Stage) -> None:
    """Call it after the declarations of `default.toml`, at each start."""
    FirstUse(stage)


class FirstUse:
    def __init__(self, stage: Stage) -> None:
        self._stage = stage
        self._market = stage.market
        self._floor = floor_of(stage)
        self._centres: dict[str, int] = stage.market.ledger.records.section(_CENTRES)
        self._refilling: set[str] = set()
        self._warned = False
        stage.market.lister = self._list
        stage.listeners.append(self._see)
        for symbol in self._centres:
            self._refill_soon(symbol)

    def _list(self, order: Order) -> None:
        stage, symbol = self._stage, order.symbol
        try:
            values.name(symbol)
        except ValueError:
            return
        if len(self._centres) >= MAX_SYMBOLS:
            if not self._warned:
                stage.note(
                    "warning", f"{MAX_SYMBOLS:,} symbols are listed on first use: others must be declared"
                )
            self._warned = True
            return
        declaration("symbol", symbol, {}, Scope(self._market.home.name, stage.now, stage=stage))(stage)
        price = next(price for price in (order.limit, order.terms.stop, DEFAULT_PRICE) if price != NO_PRICE)
        self._quote(symbol, price if 0 < price <= MAX_PRICE else 0)

    def _see(self, rows: list[Row]) -> None:
        centres = self._centres
        for row in rows:
            name = row[0]
            if name == "away-quote":
                venue, symbol, _, bid_qty, _, ask_qty = row[3:9]
                if symbol in centres and not bid_qty == ask_qty == _SIZES.get(venue):
                    self._refill_soon(symbol)
            elif name == "state":
                symbol, state = row[3:5]
                if symbol in centres and state == "opening":
                    self._floor.after(0, self._repeat, symbol)
            elif name == "accepted" and centres.get(row[5]) == 0:
                # The order that listed the symbol was refused for its price.
                symbol, _, _, price = row[5:9]
                self._floor.after(0, self._quote, symbol, price or DEFAULT_PRICE)

    def _repeat(self, symbol: str) -> None:
        """An opening waits for an away venue to quote."""
        for venue in filter(self._market.links.__contains__, _SIZES):
            view = self._market.link(venue).away.view(symbol)
            view.requoted = True
            self._market.ledger.stir(view.listing)
        self._market.ledger.settle()

    def _refill_soon(self, symbol: str) -> None:
        if symbol not in self._refilling:
            self._refilling.add(symbol)
            self._floor.after(_REFILL, self._refill, symbol)

    def _refill(self, symbol: str) -> None:
        self._refilling.discard(symbol)
        centre = self._centres[symbol]
        if not centre:
            return
        # Step aside for an order that took all there was and now rests: the market must not cross.
        listing, (bid, ask) = self._market.home.listings[symbol], self._prices(symbol, centre, 0)
        if listing.national_bid() >= ask:
            centre = listing.national_bid()
        elif listing.national_ask() <= bid:
            centre = listing.national_ask()
        self._quote(symbol, centre)

    def _quote(self, symbol: str, centre: int) -> None:
        earlier = self._centres.get(symbol)
        if centre != earlier:
            self._market.ledger.records.put(_CENTRES, symbol, centre)
        for rank, (venue, size) in enumerate(_SIZES.items() if centre else ()):
            if venue not in self._market.links:  # it has been declared as a remote one
                continue
            away = self._market.link(venue).away
            house, (bid, ask) = away.view(symbol).house, self._prices(symbol, centre, rank)
            sides = [side for side in (house.bid, house.ask) if side is not None and side.leaves]
            if earlier and any(side.price not in self._prices(symbol, earlier, rank) for side in sides):
                continue  # an `away` statement has set this quote
            wanted = [(price, size) for price in (bid, ask) if 0 < price <= MAX_PRICE]
            if [(side.price, side.leaves) for side in sides] != wanted:
                away.quote(symbol, bid, size if bid > 0 else 0, ask, size if ask <= MAX_PRICE else 0)

    def _prices(self, symbol: str, centre: int, rank: int) -> tuple[int, int]:
        ticks = self._market.home.listings[symbol].rules.ticks
        half = max(centre // _HALF_SPREAD, 2 * ticks.at(centre)) + rank * ticks.at(centre)
        return ticks.floor(centre - half), ticks.ceiling(centre + half)
