"""Plays a LOBSTER pair in one symbol's home book."""

from datetime import date

from exchange.arrival import refresh_reserves
from intermarket.replay.lobster.book import RecordedBook, forget_orders, withdraw_orders
from intermarket.replay.lobster.pair import lobster_day
from intermarket.replay.lobster.reader import ADD, CANCEL, CROSS, DELETE, EXECUTE, HIDDEN
from intermarket.replay.lobster.side import UNIT, Correction
from intermarket.replay.player import RecordingPlayer
from intermarket.replay.recording import Recording
from intermarket.replay.spool import Row
from intermarket.scenario.stage import Stage

# From this day Nasdaq's feed calls every hidden order a buy.
_SIDE_WITHHELD = date(2014, 7, 14)
_HALTS, _RESUMES = -UNIT, UNIT  # the prices of a halt's message


class LobsterPlayer(RecordingPlayer):
    def __init__(self, stage: Stage, recording: Recording, key: str) -> None:
        super().__init__(stage, recording, key)
        source = recording.source
        self._listing = stage.market.home.listings[source.symbol]
        self._book = RecordedBook(self._listing, is_stored=stage.journal is not None)
        self._tells_side = (lobster_day(source.paths) or source.day) < _SIDE_WITHHELD
        self._top: Row = ()
        self._report_top()

    def apply(self, row: Row) -> None:
        _, kind, id, size, price, buy, corrections = row
        listing, book = self._listing, self._book
        if listing.state == "opening":  # the recording is of a market that has opened
            listing.day.open("schedule")
        if kind == ADD:
            book.add(buy, price, id, size)
        elif kind in (CANCEL, DELETE):
            book.remove(buy, price, id, size)
        elif kind == EXECUTE:
            book.execute(buy, price, id, size)
        elif kind == HIDDEN:
            book.execute_hidden(buy if self._tells_side else self._is_nearer_bid(price, buy), price, size)
        elif kind == CROSS:
            book.cross(price, size)
        elif price == _HALTS:
            listing.day.halt("operator")
        elif price == _RESUMES and listing.state == "halted":
            listing.day.open("operator")
        if corrections:
            self._correct(corrections)
        if listing.book.spent:
            refresh_reserves(listing)
        listing.ledger.stir(listing)
        listing.ledger.settle()
        self._report_top()

    def end(self) -> None:
        forget_orders(self._listing.ledger.records, self._listing.symbol)
        super().end()

    def _correct(self, corrections: list[Correction]) -> None:
        """Shares leave before any come, so that the book never crosses on the way."""
        for of_bids, price, change in corrections:
            if change < 0:
                self._book.remove(of_bids, price, 0, -change)
        for of_bids, price, change in corrections:
            if change > 0:
                self._book.reveal(of_bids, price, change)

    def _is_nearer_bid(self, price: int, otherwise: bool) -> bool:
        bid, ask = self._book.best(True), self._book.best(False)
        return otherwise if bid is None or ask is None or 2 * price == bid + ask else 2 * price < bid + ask

    def _report_top(self) -> None:
        """Recorded orders make no events, so this one tells what they have done to the home quote."""
        listing = self._listing
        bids, asks = listing.book.bids.protected, listing.book.asks.protected
        bid_qty, ask_qty = bids.size(), asks.size()
        top = (bids.price() if bid_qty else None, bid_qty, asks.price() if ask_qty else None, ask_qty)
        if top != self._top:
            self._top = top
            listing.ledger.notice(listing.venue.name, "recorded", (listing.symbol, *top))


def clear_book(stage: Stage, symbol: str) -> None:
    """A new recording takes the place of any earlier one in its symbol."""
    for player in list(stage.players):
        if isinstance(player, LobsterPlayer) and player.source.symbol == symbol:
            player.end()
    withdraw_orders(stage.market.home.listings[symbol])
