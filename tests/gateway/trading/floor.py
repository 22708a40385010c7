"""The gateway on real sockets, over a market whose clock moves only when a test's script says so."""

import asyncio
import threading

from exchange import eastern
from gateway.hub import Hub
from gateway.settings import FixSettings
from gateway.trading.desk import Desk
from gateway.trading.settings import DeskSettings
from intermarket.scenario.clock import DEFAULT_DAY, DEFAULT_TIME
from intermarket.scenario.declarations import scope_of
from intermarket.scenario.runner import Audience, play
from intermarket.scenario.script import parse
from intermarket.scenario.stage import Stage
from router.market import Market
from tests.support.fixwire import Client, stamp
from tests.support.quickfix_client import QuickFixClient

BUY, SELL = 1, 2


class Orders:
    """Order entry for any client that has `send` and `expect`."""

    def order(self, id, side, qty, price=None, more="", symbol="XYZ", header=""):
        fields = {11: id, 21: 1, 55: symbol, 54: side, 60: stamp(), 38: qty, 40: 1 if price is None else 2}
        self.send("D", _fields(fields, price, more), header=header)

    def rest(self, id, side, qty, price=None, more="", symbol="XYZ"):
        self.order(id, side, qty, price, more, symbol)
        return self.expect("8", {11: id, 150: 0, 39: 0, 151: qty})

    def cancel(self, id, orig, side=1, symbol="XYZ"):
        self.send("F", {11: id, 41: orig, 55: symbol, 54: side, 60: stamp()})

    def replace(self, id, orig, side, qty, price, more=""):
        fields = {11: id, 41: orig, 21: 1, 55: "XYZ", 54: side, 60: stamp(), 38: qty, 40: 2}
        self.send("G", _fields(fields, price, more))

    def fill(self, fields):
        report = self.expect("8", fields)
        assert report[150] == (("2" if report[39] == "2" else "1") if self.version == "FIX.4.2" else "F")
        return report

    def subscribe(self, id, kinds="012", depth=0, how=1, more="265=1", symbol="XYZ"):
        types = "".join(f"|269={kind}" for kind in kinds)
        self.send("V", f"262={id}|263={how}|264={depth}|{more}|267={len(kinds)}{types}|146=1|55={symbol}")


def _fields(fields, price, more):
    if price is not None:
        fields[44] = price
    for field in filter(None, more.split("|")):
        tag, value = field.split("=")
        fields[int(tag)] = value
    return {tag: value for tag, value in fields.items() if value != ""}


class Trader(Orders, Client):
    pass


class QuickFixTrader(Orders, QuickFixClient):
    pass


class Floor:
    def __init__(self, **settings):
        self.notices = []
        self.clients = []
        self.market = Market("IMKT", eastern.instant(DEFAULT_DAY, DEFAULT_TIME))
        self.stage = Stage(self.market, lambda level, text: None)
        self.desk = self.stage.desk = Desk(
            self.market.home,
            self.market.venues,
            DeskSettings(**settings),
            self._quotes,
            lambda session, what, text: self.notices.append(f"{what}: {text}"),
        )
        self.hub = self.desk.hub = Hub(FixSettings(), self.desk, before_output=self.stage.drain)
        self.loop = asyncio.new_event_loop()
        self.errors = []
        self.loop.set_exception_handler(lambda loop, context: self.errors.append(context))
        self.thread = threading.Thread(target=self.loop.run_forever, daemon=True)
        self.thread.start()
        self.port = asyncio.run_coroutine_threadsafe(self.hub.listen("127.0.0.1", 0), self.loop).result(20)
        self.play("symbol XYZ\nvenue EAST\nvenue WEST")

    def _quotes(self, symbol):
        quotes = self.market.feed.tickers[symbol].montage.quotes
        return [(q.venue, q.bid.price, q.bid.qty, q.ask.price, q.ask.qty) for q in quotes]

    def call(self, function):
        async def on_the_loop():
            result = function()
            self.hub.flush()
            return result

        return asyncio.run_coroutine_threadsafe(on_the_loop(), self.loop).result(60)

    def play(self, text):
        def run():
            scope = scope_of(self.stage)
            scope.live = True
            return play(parse(text, "test.scn", scope), self.stage, Audience())

        failures = self.call(run)
        assert not failures, "\n".join(map(str, failures))

    def play_as_one_batch(self, lines):
        """As when many orders come in one read."""

        def run():
            for statement in parse("\n".join(lines), "test.scn", scope_of(self.stage)).statements:
                statement.effect(self.stage)

        self.call(run)

    def connect(self, version, member="ALPHA", venue="IMKT"):
        self.clients.append(Trader(self.port, version, member, venue))
        return self.clients[-1]

    def logon(self, version, member="ALPHA", venue="IMKT", fields="", **options):
        client = self.connect(version, member, venue)
        client.logon(fields, **options)
        return client

    def close(self):
        for client in self.clients:
            client.close()
        self.call(self.hub.abort)
        self.call(lambda: None)
        self.loop.call_soon_threadsafe(self.loop.stop)
        self.thread.join(20)
        self.loop.close()
        assert not self.errors
