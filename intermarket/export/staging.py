"""Gathers events into the tables. A temporary database holds them, since a bust changes rows long past."""

import sqlite3
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from exchange.units import mean_price
from intermarket.audit.market.follower import Follower
from intermarket.audit.market.listing import Listing
from intermarket.audit.sources import Recorded
from intermarket.export.tables import TABLES
from intermarket.scenario.options import option_words

Values = dict[str, Any]  # an event's, with its `run`, its `time`, its `number` and the venue that it is `at`
Quote = tuple[int | None, int, int | None, int]

_PAGE = 50_000
_NO_QUOTE: Quote = (None, 0, None, 0)

# `buyer`, `seller` and `owner` are rows of `orders`. `nets` has the net price of each fill of a strategy.
_SCHEMA = """
CREATE TABLE orders (
    run, time, venue, "order", member, symbol, side, qty, price, options, leaves, ending, reason,
    filled DEFAULT 0, value DEFAULT 0);
CREATE INDEX orders_by_id ON orders ("order", venue, run);
CREATE TABLE fills (run, time, venue, "order", member, symbol, side, qty, price, last_market);
CREATE TABLE trades (
    run, time, venue, id, symbol, buy, sell, qty, price, aggressor, exception, number, buyer, seller,
    status DEFAULT 'stands');
CREATE INDEX trades_by_id ON trades (id, venue, run);
CREATE TABLE nets (owner, number, price, PRIMARY KEY (owner, number));
CREATE TABLE quotes (run, time, venue, symbol, bid, bid_qty, ask, ask_qty);
"""
_COMPUTED = {
    ("orders", "status"): "CASE WHEN leaves > 0 THEN 'open' ELSE coalesce(ending, 'filled') END",
    ("orders", "avg"): "CASE WHEN filled THEN mean_price(value, filled) END",
}


class Staging:
    def __init__(self) -> None:
        self._database = sqlite3.connect("")
        self._database.row_factory = sqlite3.Row
        self._database.create_function("mean_price", 2, lambda value, qty: mean_price(int(value), qty))
        self._database.executescript(_SCHEMA)
        self._follower = Follower()  # for the home book, which it rebuilds from the events
        self._changed: dict[Listing, None] = {}
        self._home_quotes: dict[Listing, Quote] = {}
        self._sides: dict[str, str] = {}  # of the latest trade, whose fills come next
        self._handlers: dict[str, Callable[[Values], None]] = {
            "accepted": self._accepted,
            "rejected": self._rejected,
            "replaced": self._replaced,
            "regenerated": self._regenerated,
            "cancelled": self._cancelled,
            "fill": self._fill,
            "fill-adjusted": self._fill_adjusted,
            "trade": self._trade,
            "print": self._print,
            "busted": lambda values: self._correct(values, 0, "busted"),
            "adjusted": lambda values: self._correct(values, values["qty"], "adjusted"),
            "away-quote": self._quote,
            "recorded": self._quote,
        }

    def take(self, events: Iterable[Recorded]) -> None:
        follower = self._follower
        for number, (name, time, venue, values) in enumerate(events):
            if self._changed and (time != follower.market.now or name == "start"):
                self._add_home_quotes()
            follower.see(name, time, venue, values)
            self._changed.update(follower.market.changed_listings)
            if name in self._handlers:
                self._handlers[name](
                    values | {"run": follower.runs, "time": time, "number": number, "at": venue}
                )
        self._add_home_quotes()

    def pages(self, table: str) -> Iterator[list[tuple[Any, ...]]]:
        columns = ", ".join(_COMPUTED.get((table, column), f'"{column}"') for column in TABLES[table])
        rows = self._database.cursor()
        rows.row_factory = None
        rows.execute(f"SELECT {columns} FROM {table} ORDER BY rowid")
        while page := rows.fetchmany(_PAGE):
            yield page

    def close(self) -> None:
        self._database.close()

    def _accepted(self, values: Values) -> None:
        terms = _pick(values, "order", "member", "symbol", "side", "qty", "price")
        self._insert("orders", values, **terms, options=_options(values), leaves=values["qty"])

    def _rejected(self, values: Values) -> None:
        self._insert("orders", values, **_pick(values, "order", "reason"), leaves=0, ending="rejected")

    def _replaced(self, values: Values) -> None:
        # A bust lowers `filled` but gives no shares back, so an unchanged total leaves `leaves` alone.
        leaves = "leaves = CASE WHEN qty = :qty THEN leaves ELSE :qty - filled END"
        changes = f"{leaves}, qty = :qty, price = :price, options = :options"
        self._update(values | {"options": _options(values)}, changes)

    def _regenerated(self, values: Values) -> None:
        self._update(values, "qty = qty + :qty, leaves = :qty, price = :price")

    def _cancelled(self, values: Values) -> None:
        self._update(values, "leaves = leaves - :qty, ending = 'cancelled', reason = :reason")

    def _fill(self, values: Values) -> None:
        """A leg's fill leaves its strategy's order alone. A dealer's has no order, only the dealer's name."""
        id, qty, price = values["order"], values["qty"], values["price"]
        order = self._order(values, id)
        listing = self._follower.market.listing(values["at"], values["symbol"])
        member = order["member"] if order else id if id in listing.makers else None
        side = self._sides.get(id)
        if order and order["symbol"] == listing.symbol:
            side = order["side"]
            self._add_shares(order["rowid"], qty, qty * price, spent=qty)
            if listing.legs:
                net = (order["rowid"], values["number"], price)
                self._database.execute("INSERT INTO nets VALUES (?, ?, ?)", net)
        terms = _pick(values, "order", "symbol", "qty", "price")
        self._insert("fills", values, **terms, member=member, side=side, last_market=values["venue"])

    def _fill_adjusted(self, values: Values) -> None:
        """It names a leg's trade. The fill that it corrects is the order's first after that trade."""
        order, trade = self._order(values, values["order"]), self._corrected_trade(values)
        if order is None or trade is None:
            return
        query = "SELECT rowid, price FROM nets WHERE owner = ? AND number > ? ORDER BY number LIMIT 1"
        if net := self._database.execute(query, (order["rowid"], trade["number"])).fetchone():
            old, qty, price = values["old-qty"], values["qty"], values["price"]
            self._add_shares(order["rowid"], qty - old, qty * price - old * net["price"])
            self._database.execute("UPDATE nets SET price = ? WHERE rowid = ?", (price, net["rowid"]))

    def _trade(self, values: Values) -> None:
        self._sides = {values["buy"]: "buy", values["sell"]: "sell"}
        # A leg's trade names the strategy's order, whose totals are in units.
        orders = [self._order(values, values[side]) for side in ("buy", "sell")]
        buyer, seller = (it["rowid"] if it and it["symbol"] == values["symbol"] else None for it in orders)
        terms = _pick(
            values, "id", "symbol", "buy", "sell", "qty", "price", "aggressor", "exception", "number"
        )
        self._insert("trades", values, **terms, buyer=buyer, seller=seller)

    def _print(self, values: Values) -> None:
        self._insert("trades", values, **_pick(values, "symbol", "qty", "price"))

    def _correct(self, values: Values, qty: int, status: str) -> None:
        trade = self._corrected_trade(values)
        if trade is None:
            return
        for order in (trade["buyer"], trade["seller"]):
            self._add_shares(order, qty - trade["qty"], qty * values["price"] - trade["qty"] * trade["price"])
        terms = (values["qty"], values["price"], status, trade["rowid"])
        self._database.execute("UPDATE trades SET qty = ?, price = ?, status = ? WHERE rowid = ?", terms)

    def _quote(self, values: Values) -> None:
        quote = (values.get("bid"), values.get("bid-qty", 0), values.get("ask"), values.get("ask-qty", 0))
        self._add_quote(values.get("venue") or values["at"], values["symbol"], quote)

    def _add_home_quotes(self) -> None:
        """As they stood at the end of an instant. A LOBSTER replay reports its own."""
        for listing in self._changed:
            if listing.home and not listing.recorded:
                quote = (*_protected(listing, True), *_protected(listing, False))
                if quote != self._home_quotes.get(listing, _NO_QUOTE):
                    self._home_quotes[listing] = quote
                    self._add_quote(listing.venue, listing.symbol, quote)
        self._changed.clear()

    def _add_quote(self, venue: str, symbol: str, quote: Quote) -> None:
        row = (self._follower.runs, self._follower.market.now, venue, symbol, *quote)
        self._database.execute("INSERT INTO quotes VALUES (?, ?, ?, ?, ?, ?, ?, ?)", row)

    def _add_shares(self, order: int | None, qty: int, value: int, spent: int = 0) -> None:
        self._database.execute(
            "UPDATE orders SET filled = filled + ?, value = value + ?, leaves = leaves - ? WHERE rowid = ?",
            (qty, value if abs(value) < 2**63 else float(value), spent, order),  # SQLite's integers end there
        )

    def _insert(self, table: str, event: Values, **cells: Any) -> None:
        cells |= {"run": event["run"], "time": event["time"], "venue": event["at"]}
        columns, marks = '", "'.join(cells), ", ".join("?" * len(cells))
        self._database.execute(f'INSERT INTO {table} ("{columns}") VALUES ({marks})', [*cells.values()])

    def _update(self, values: Values, changes: str) -> None:
        if order := self._order(values, values["order"]):
            self._database.execute(f"UPDATE orders SET {changes} WHERE rowid = {order['rowid']}", values)

    def _order(self, values: Values, id: str) -> sqlite3.Row | None:
        """An ID may come again on another day, and a duplicate is rejected without touching the first."""
        row: sqlite3.Row | None = self._database.execute(
            'SELECT rowid, member, symbol, side FROM orders WHERE "order" = ? AND venue = ? AND run = ? '
            "AND ending IS NOT 'rejected' ORDER BY rowid DESC LIMIT 1",
            (id, values["at"], values["run"]),
        ).fetchone()
        return row

    def _corrected_trade(self, values: Values) -> sqlite3.Row | None:
        row: sqlite3.Row | None = self._database.execute(
            "SELECT rowid, * FROM trades WHERE id = :trade AND venue = :at AND run = :run "
            "ORDER BY rowid DESC LIMIT 1",
            values,
        ).fetchone()
        return row


def _pick(values: Values, *keys: str) -> Values:
    return {key: values[key] for key in keys}


def _options(values: Values) -> str | None:
    return " ".join(option_words(values.get("options") or {})) or None


def _protected(listing: Listing, bid: bool) -> tuple[int | None, int]:
    quotation = listing.own_quotation(bid)
    return (None, 0) if quotation is None else (quotation.price, quotation.qty)
