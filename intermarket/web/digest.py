"""Each symbol's tape, and the running auctions: sorted out of the latest events when someone asks."""

from collections import defaultdict, deque
from itertools import islice

from exchange.events import Row
from exchange.units import format_price
from exchange.venue import Venue
from intermarket.scenario.recent import Recent
from intermarket.scenario.records import as_json, iso_time, record
from intermarket.web.markets import standing
from intermarket.web.views import Event, SaleView

TAPE = 500
_SALES = ("trade", "away-trade")
_SYMBOL_AT = 4  # in the row of either
_STARTS, _ENDS = ("auction", "flash"), ("auction-ended", "flash-ended")
_WANTED = frozenset({*_SALES, *_STARTS, *_ENDS})


class Digest:
    def __init__(self, home: Venue, recent: Recent) -> None:
        self._home = home
        self._recent = recent
        self._seen = recent.count
        self._tapes: dict[str, deque[Row]] = defaultdict(lambda: deque(maxlen=TAPE))
        self._auctions: dict[str, Event] = {}  # by order
        for trade in home.trades[-10 * TAPE :]:  # from before a restart
            self._tapes[trade.symbol].append(trade.row())

    def tape(self, symbol: str, limit: int) -> list[SaleView]:
        self._read_on()
        return [self._sale(row) for row in islice(reversed(self._tapes.get(symbol, deque())), limit)]

    def auctions(self) -> list[Event]:
        self._read_on()
        return list(self._auctions.values())

    def _read_on(self) -> None:
        rows, home = self._recent.after(self._seen), self._home.name
        if self._seen + len(rows) < self._recent.count:  # their ends may be among those that were missed
            self._auctions.clear()
        self._seen = self._recent.count
        for row in [row for row in rows if row[0] in _WANTED and row[2] == home]:
            if row[0] in _SALES:
                self._tapes[row[_SYMBOL_AT]].append(row)
                continue
            event = as_json(record(row, home))
            if row[0] in _STARTS:
                self._auctions[event["order"]] = {"kind": event.pop("event"), **event}
            else:
                self._auctions.pop(event["order"], None)

    def _sale(self, row: Row) -> SaleView:
        values, time = record(row, self._home.name).values, iso_time(row[1])
        venue, price = str(values.get("venue", row[2])), format_price(values["price"])
        sale = SaleView(time, venue, values["qty"], price, values.get("id"), values.get("exception"))
        if sale.id and (trade := self._home.review.find(sale.id)) and trade.time == row[1]:
            sale.qty, sale.price, sale.status = standing(self._home, trade)
        return sale
