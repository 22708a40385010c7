"""Checks of a replay against plain readings of its files. The tests use part of a day, the benchmark all."""

import csv
import gzip
from collections import Counter, deque
from contextlib import closing
from datetime import date, datetime
from decimal import Decimal
from itertools import islice

from exchange import eastern
from exchange.order import Order
from exchange.spec import SymbolSpec
from exchange.terms import PLAIN
from exchange.units import MINUTE, NO_ASK, NO_BID, NO_PRICE
from intermarket.replay import playback
from intermarket.replay.recording import Source
from intermarket.replay.taq.codes import PARTICIPANTS
from intermarket.scenario.stage import Stage
from router.market import Market

LIFETIME = 3  # an order is cancelled when this many have followed it, or the market would stay crossed


def head_of(path, lines, folder):
    with gzip.open(path) as file:
        (folder / path.stem).write_bytes(gzip.compress(b"".join(islice(file, lines)), 1))
    return folder / path.stem


def _stage(day, symbol):
    """At 09:30, as a script's `start` would find it."""
    stage = Stage(Market("IMKT", eastern.instant(day, 570 * MINUTE)), _refuse_warnings)
    return stage, stage.market.list_symbol(SymbolSpec(symbol))


def _start(stage, paths, **keys):
    playback.start(stage, playback.read(Source(paths, eastern.day_of(stage.now), **keys)))
    return stage.players[-1]


def _refuse_warnings(level, text):
    assert level == "info", text


def check_lobster(messages, book):
    """The home book equals the file after each row. Returns the number of rows."""
    stage, listing = _stage(date(2012, 6, 21), "XYZ")
    with closing(stage), gzip.open(book) as rows:
        player = _start(stage, [book, messages], symbol="XYZ")
        for count, row in enumerate(rows, 1):
            assert stage.step(player.due)
            cells = list(map(int, row.split(b",")))
            for side, at in ((listing.book.asks, 0), (listing.book.bids, 2)):
                wanted = [each for each in zip(cells[at::4], cells[at + 1 :: 4], strict=True) if each[1]]
                assert [(level.price // 100, level.shown) for level in side.levels[::-1]] == wanted, count
        assert not stage.players
    return count


def taq_quotes(path):
    """Each row's time, venue, and its ask and its bid as [price, shares]."""
    with gzip.open(path, "rt") as file:
        for stamp, code, bid, bid_lots, ask, ask_lots, *_ in islice(csv.reader(file), 1, None):
            sides = [
                [int(Decimal(price) * 10**6), int(lots) * 100 * (float(price) > 0)]
                for price, lots in ((ask, ask_lots), (bid, bid_lots))
            ]
            yield round(datetime.fromisoformat(stamp).timestamp() * 1e3) * 10**6, PARTICIPANTS[code], sides


def order_after(number, time, sides):
    """Whether to buy, the shares and the price: at every 50th row, by turns passive, aggressive or market."""
    if (
        number % 50
        or not 570 <= eastern.time_of_day(time) // MINUTE < 960
        or not (sides[0][1] and sides[1][1])
    ):
        return None
    turn = number // 50
    buy, style = turn % 2 == 0, turn % 5
    price = NO_PRICE if style == 4 else sides[buy == (style < 3)][0]
    return buy, 100 * (1 + turn % 7), price


class _Judge:
    """Keeps each venue's quote from the file, less what our routed orders have taken since its row."""

    def __init__(self, listing):
        self.listing = listing
        self.quotes = {}
        self.swept = Counter()
        self.counts = Counter()
        self.was_crossed = False

    def show(self, venue, sides):
        if sides != self.quotes.get(venue):
            self.swept[venue, True] = self.swept[venue, False] = 0
        self.quotes[venue] = sides

    def best(self):
        asks, bids = ([side[at][0] for side in self.quotes.values() if side[at][1] >= 100] for at in (0, 1))
        return max(bids, default=NO_BID), min(asks, default=NO_ASK)

    def nbbo(self):
        bid, ask = self.best()
        return max(bid, self.listing.protected_bid()), min(ask, self.listing.protected_ask())

    def before_action(self):
        bid, ask = self.nbbo()
        self.was_crossed = bid > ask

    def see(self, rows):
        for name, _, venue, *values in rows:
            if name == "routed" and values[2] == "iso":
                self.swept[values[1], values[0][0] == "S"] += values[3]
            elif name == "trade" and venue != "IMKT":
                self.quotes[venue][values[7] == "sell"][1] -= values[4]
                self.counts["routed executions"] += 1
            elif name == "trade":
                self.judge(values[5])

    def judge(self, price):
        self.counts["home trades"] += 1
        better = [
            (venue, bool(bid), shares)
            for venue, sides in self.quotes.items()
            for bid, (at, shares) in enumerate(sides)
            if shares >= 100 and (at > price if bid else at < price)
        ]
        if better and all(self.swept[venue, bid] >= shares // 100 * 100 for venue, bid, shares in better):
            self.counts["after a sweep"] += 1
        elif better:
            assert self.was_crossed, f"a trade at {price} goes through {better}"
            self.counts["in a crossed market"] += 1


def check_taq(quotes, trades):
    """With orders sent throughout, the NBBO is the file's after each row, and no home trade goes through."""
    stage, listing = _stage(date(2018, 1, 2), "XXX")
    market, judge, sent = stage.market, _Judge(listing), deque()
    stage.listeners.append(judge.see)
    with closing(stage):
        prints = _start(stage, [trades], lots={"XXX": 100})
        _start(stage, [quotes], lots={"XXX": 100})
        for number, (time, venue, sides) in enumerate(taq_quotes(quotes), 1):
            order = order_after(number, time, sides)
            while min(market.agenda.next_due(), prints.due) <= time:
                judge.before_action()
                stage.step(time)
            judge.show(venue, sides)
            judge.before_action()
            assert stage.step(time)
            assert (listing.outside.published_bid, listing.outside.published_ask) == judge.best(), number
            judge.counts["rows"] += 1
            if order:
                buy, qty, price = order
                sent.append(Order(f"{'SB'[buy]}{number}", "ALPHA", "XXX", buy, qty, price, PLAIN))
                if len(sent) > LIFETIME:
                    market.home.cancel(sent.popleft())
                judge.before_action()
                market.home.submit(sent[-1])
                stage.drain()
                judge.counts["orders"] += 1
    return judge.counts
