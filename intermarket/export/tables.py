"""Gathers events into tables. A temporary database holds them, since a bust changes rows long past."""

import sqlite3
from collections.abc import Iterable, Iterator
from typing import Any

from intermarket.audit.market.follower import Follower
from intermarket.audit.market.listing import Listing
from intermarket.audit.sources import Recorded
from intermarket.scenario.options import option_words

TABLES = {
    "orders": (
        "run", "time", "venue", "order", "member", "symbol", "side", "qty", "price", "options", "status",
        "filled", "leaves", "avg", "reason",
    ),
    "fills": ("run", "time", "venue", "order", "member", "symbol", "side", "qty", "price", "executed_at"),
    "trades": (
        "run", "time", "venue", "id", "symbol", "buy", "sell", "qty", "price", "aggressor", "exception",
        "status",
    ),
    "quotes": ("run", "time", "venue", "symbol", "bid", "bid_qty", "ask", "ask_qty"),
}  # fmt: skip
PRICES = frozenset({"price", "avg", "bid", "ask"})
COUNTS = frozenset({"run", "qty", "filled", "leaves", "bid_qty", "ask_qty"})

_SCHEMA = """
CREATE TABLE entered (
    run, time, venue, id, member, symbol, side, qty, price, options, filled, leaves, value, ending, reason);
CREATE INDEX by_id ON entered (id, venue, run);
CREATE VIEW orders AS SELECT run, time, venue, id, member, symbol, side, qty, price, options,
    CASE WHEN leaves > 0 THEN 'open' ELSE coalesce(ending, 'filled') END, filled, leaves,
    CAST((value + filled / 2) / filled AS INTEGER), reason FROM entered ORDER BY rowid;
CREATE TABLE fills (run, time, venue, id, member, symbol, side, qty, price, market);
CREATE TABLE matched (
    run, time, venue, id, symbol, buy, sell, qty, price, aggressor, exception, status, buyer, seller);
CREATE INDEX by_trade ON matched (id, venue, run);
CREATE VIEW trades AS SELECT run, time, venue, id, symbol, buy, sell, qty, price, aggressor, exception, status
    FROM matched ORDER BY rowid;
CREATE TABLE quotes (run, time, venue, symbol, bid, bid_qty, ask, ask_qty);
"""


def _order(id: str = ":order") -> str:
    """An ID may come again on another day, and a duplicate is rejected without touching the first."""
    return (
        f"(SELECT max(rowid) FROM entered WHERE id = {id} AND venue = :at AND run = :run "
        "AND ending IS NOT 'rejected')"
    )


_TRADE = "(SELECT max(rowid) FROM matched WHERE id = :trade AND venue = :at AND run = :run)"


def _correction(qty: str, status: str) -> tuple[str, ...]:
    stood = f"FROM matched WHERE rowid = {_TRADE})"
    return (
        f"UPDATE entered SET filled = filled + {qty} - (SELECT qty {stood}, "
        f"value = value + {qty} * :price - (SELECT qty * price {stood} "
        f"WHERE rowid IN ((SELECT buyer {stood}, (SELECT seller {stood})",
        f"UPDATE matched SET qty = :qty, price = :price, status = '{status}' WHERE rowid = {_TRADE}",
    )


_STATEMENTS = {
    "accepted": (
        "INSERT INTO entered VALUES (:run, :time, :at, :order, :member, :symbol, :side, :qty, :price, "
        ":options, 0, :qty, 0, NULL, NULL)",
    ),
    "rejected": (
        "INSERT INTO entered (run, time, venue, id, filled, leaves, ending, reason) "
        "VALUES (:run, :time, :at, :order, 0, 0, 'rejected', :reason)",
    ),
    "replaced": (
        "UPDATE entered SET leaves = CASE WHEN qty = :qty THEN leaves ELSE :qty - filled END, qty = :qty, "
        f"price = :price, options = :options WHERE rowid = {_order()}",
    ),
    "regenerated": (f"UPDATE entered SET leaves = :qty, price = :price WHERE rowid = {_order()}",),
    "cancelled": (
        "UPDATE entered SET leaves = leaves - :qty, ending = 'cancelled', reason = :reason "
        f"WHERE rowid = {_order()}",
    ),
    "fill": (
        "UPDATE entered SET leaves = leaves - :qty, filled = filled + :qty, value = value + :qty * :price "
        f"WHERE rowid = {_order()} AND symbol = :symbol",
        "INSERT INTO fills SELECT :run, :time, :at, :order, member, :symbol, "
        "CASE WHEN symbol = :symbol THEN side END, :qty, :price, :venue "
        f"FROM (SELECT 1) LEFT JOIN entered ON entered.rowid = {_order()}",
    ),
    "trade": (
        "INSERT INTO matched VALUES (:run, :time, :at, :id, :symbol, :buy, :sell, :qty, :price, :aggressor, "
        f":exception, 'stands', {_order(':buy')}, {_order(':sell')})",
    ),
    "print": (
        "INSERT INTO matched (run, time, venue, symbol, qty, price, status) "
        "VALUES (:run, :time, :at, :symbol, :qty, :price, 'stands')",
    ),
    "busted": _correction("0", "busted"),
    "adjusted": _correction(":qty", "adjusted"),
}

Quote = tuple[int | None, int, int | None, int]


class _Given(dict[str, Any]):
    def __missing__(self, key: str) -> None:
        return None


class Tables:
    def __init__(self) -> None:
        self._database = sqlite3.connect("")
        self._database.executescript(_SCHEMA)
        self._market = Follower()  # for the home book, which it rebuilds from the events
        self._stirred: dict[Listing, None] = {}
        self._quotes: dict[Listing, Quote] = {}

    def take(self, events: Iterable[Recorded]) -> None:
        market = self._market
        for name, time, venue, values in events:
            if self._stirred and (time != market.market.now or name == "start"):
                self._add_home_quotes()
            market.see(name, time, venue, values)
            self._stirred.update(market.market.changed_listings)
            if name in ("away-quote", "recorded"):
                quote = (values["bid"], values["bid-qty"], values["ask"], values["ask-qty"])
                self._add_quote(values.get("venue", venue), values["symbol"], quote)
            elif name in _STATEMENTS:
                given = _Given(values, run=market.runs, time=time, at=venue)
                given["options"] = " ".join(option_words(given["options"] or {})) or None
                for statement in _STATEMENTS[name]:
                    self._database.execute(statement, given)
        self._add_home_quotes()

    def pages(self, table: str) -> Iterator[list[tuple[Any, ...]]]:
        rows = self._database.execute(f"SELECT * FROM {table}")
        while page := rows.fetchmany(50_000):
            yield page

    def close(self) -> None:
        self._database.close()

    def _add_home_quotes(self) -> None:
        """As they stood at the end of an instant. A LOBSTER replay reports its own."""
        for listing in self._stirred:
            if listing.home and not listing.recorded:
                quote = (*_protected(listing, True), *_protected(listing, False))
                if quote != self._quotes.get(listing, (None, 0, None, 0)):
                    self._quotes[listing] = quote
                    self._add_quote(listing.venue, listing.symbol, quote)
        self._stirred.clear()

    def _add_quote(self, venue: str, symbol: str, quote: Quote) -> None:
        row = (self._market.runs, self._market.market.now, venue, symbol, *quote)
        self._database.execute("INSERT INTO quotes VALUES (?, ?, ?, ?, ?, ?, ?, ?)", row)


def _protected(listing: Listing, bid: bool) -> tuple[int | None, int]:
    level = listing.book[bid].best_showing(listing.lot) if listing.trading else None
    return (None, 0) if level is None else (level.price, level.shown - level.shown % listing.lot)
