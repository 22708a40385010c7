"""The link to a venue that is not Intermarket, in each version. Each test trades a symbol of its own."""

import random
from itertools import count

import pytest

from tests.intermarket.fixlink.markets import Market, home_config
from tests.intermarket.fixlink.venue import Venue
from tests.support.fixwire import VERSIONS

KEYS = (
    'fix-version = "{}"\nsender-comp-id = "ROUTER"\ntarget-comp-id = "XEAS"\npassword-env = "EAST_PASSWORD"'
)
PASSWORD = "correct horse"
_symbols = (f"S{number}" for number in count())


@pytest.fixture(scope="module", params=VERSIONS)
def linked(request, tmp_path_factory):
    with Venue(request.param, "XEAS", "ROUTER") as venue:
        config = home_config(venue.port, KEYS.format(request.param), ())
        with Market(
            tmp_path_factory.mktemp("home"), config, data="data", env={"EAST_PASSWORD": PASSWORD}
        ) as home:
            logon = venue.admit()
            assert (logon[34], logon[141], logon.get(554) or logon[96]) == ("1", "Y", PASSWORD)
            yield home, venue
            venue.close()
            home.audit()
            assert PASSWORD not in home.log
            assert not any(PASSWORD.encode() in file.read_bytes() for file in home.folder.glob("data/*"))


class Trial:
    """The venue offers a new symbol at 10.01. The market's clock is held, so self-help never interferes."""

    def __init__(self, home, venue):
        self.home, self.venue, self.symbol = home, venue, next(_symbols)
        self._ids = (f"{self.symbol}-{number}" for number in count())
        home.run("pause", f"symbol {self.symbol}")
        venue.snapshot(self.symbol, "269=1|270=10.01|271=100000")
        self.expect_quote("-", "10.01")

    def expect_quote(self, bid, ask):
        self.home.run(f"expect nbbo {self.symbol} bid={bid} ask={ask}")

    def route(self):
        """The FIX order for 300 shares of an order that is being cancelled, so that they route only once."""
        self.id = next(self._ids)
        self.venue.snapshot(self.symbol, f"269=1|270=10.01|271={100 * self.venue.next_out + 300}")
        self.venue.sync()
        self.home.run(f"buy {self.id} ALPHA 300 {self.symbol} 10.01\ncancel {self.id}")
        return self.venue.take("D", f"55={self.symbol}|54=1|38=300|40=2|44=10.01|59=3|18=f")

    def expect_order(self, values):
        self.home.run(f"expect order {self.id} {values}")

    def expect_return(self, values):
        self.home.run(f"expect returned order={self.id} {values}")

    def reconnect(self):
        logon = self.venue.admit()
        self.venue.requests.clear()
        return logon


@pytest.fixture
def trial(linked):
    return Trial(*linked)


@pytest.mark.parametrize(
    ("reports", "outcome"),
    [
        (["150=0|39=0", "150=1|32=100|31=10|14=100", "150=F|39=2|32=200|31=10.01|14=300"], "300 10.006667"),
        (["150=F|39=1|32=100|31=10|14=100", "150=F|39=1|32=100|31=10|14=100", "150=4|39=4|14=100"], "100 10"),
        (["17=A|150=F|32=100|31=10", "17=A|150=F|32=100|31=10", "17=B|150=F|32=50|31=10", "150=C"], "150 10"),
        (["150=F|39=2|32=900|31=10|14=900", "150=F|39=2|32=900|31=10|14=1800"], "300 10"),
        (["150=4|39=4|14=200|6=9.995", "150=F|39=1|32=200|31=9.995|14=200"], "200 9.995"),
        (["150=F|39=2|32=100|31=10.01|14=300|6=9.99"], "300 9.99"),
        (["150=F|39=2|32=300.0|31=10.009999999999998|14=300.0|9999=x"], "300 10.01"),
        (["150=F|39=2|32=300|31=99|14=300"], "300 10.01"),
        (["150=F|39=2|32=300|31=NaN|14=-5"], "300 10.01"),
        (["150=F|39=1|32=100|31=10|14=100", "150=H|20=1|32=100|31=10|14=0", "150=4|39=4|14=0"], "100 10"),
        (["11=NOBODY-1|150=F|39=2|32=300|31=9|14=300", "150=F|39=4|32=100|31=10|14=100"], "100 10"),
    ],
    ids=["parts", "twice", "no-cum", "over", "overtaken", "missed", "floats", "beyond-limit", "nonsense",
         "bust", "unknown"],
)  # fmt: skip
def test_reports(trial, reports, outcome):
    order = trial.route()
    for fields in reports:
        trial.venue.report(order, fields)
    assert {message.type for message in trial.venue.sync()} <= {"H"}
    trial.expect_order("away=0 leaves=0 filled={} avg={}".format(*outcome.split()))


@pytest.mark.parametrize(
    ("msg_type", "fields", "reason"),
    [
        ("8", "11={id}|150=8|39=8|58=no such account", "rejected"),
        ("8", "11={id}|150=8|39=8|58=Trade through of ARCX", "trade-through"),
        ("3", "45={seq}|371=18|373=5", "rejected"),
        ("j", "45={seq}|372=D|380=4", "rejected"),
        ("j", "379={id}|372=D|380=0", "rejected"),
    ],
)
def test_refusals(trial, msg_type, fields, reason):
    order = trial.route()
    trial.venue.send(msg_type, fields.format(id=order[11], seq=order.seq))
    trial.expect_return(f"qty=300 reason={reason}")


def test_a_sale_keeps_its_marking(trial):
    venue, symbol = trial.venue, trial.symbol
    venue.snapshot(symbol, "269=0|270=10|271=100000")
    trial.expect_quote("10.00", "-")
    for marking, side, locate in ("", "2", None), ("short", "5", "N"), ("short-exempt", "6", "N"):
        trial.home.run(f"sell {symbol}-{side} ALPHA 100 {symbol} 10.00 {marking}")
        order = venue.take("D", f"55={symbol}|54={side}")
        assert order.get(114) == locate
        venue.report(order, "150=I|39=0")
        venue.take("F", f"41={order[11]}|54={side}")
        venue.report(order, "150=F|39=2|32=100|31=10|14=100")
        trial.home.run(f"expect order {symbol}-{side} filled=100")


def test_a_fill_made_while_disconnected_comes_by_resend(trial):
    venue, order = trial.venue, trial.route()
    lost = venue.next_out
    venue.next_out += 1
    assert 141 not in trial.reconnect()
    venue.take("2", f"7={lost}")
    trial.expect_order("away=300")
    venue.report(order, "150=F|39=2|32=300|31=10|14=300", seq=lost, header=venue.resent())
    trial.expect_order("filled=300 avg=10")


def test_only_an_unanswered_order_is_resent(trial):
    venue, answered = trial.venue, trial.route()
    venue.report(answered, "150=4|39=4")
    unanswered = trial.route()
    venue.send("2", "7=1|16=0")
    [again] = [message for message in venue.sync() if message.type == "D"]
    assert (again[11], again.seq, again[43]) == (unanswered[11], unanswered.seq, "Y")
    venue.report(again, "150=8|39=8|103=6")
    venue.sync()
    trial.expect_order("away=300")
    venue.report(again, "150=F|39=2|32=300|31=10|14=300")
    trial.expect_order("filled=300")


def test_after_lost_numbers_the_venue_is_asked_what_became_of_each_order(trial):
    venue = trial.venue
    (traded, a), (unknown, b), (resting, c), (unsaid, d) = [(trial.route(), trial.id) for _ in range(4)]
    venue.accept()
    venue.next_out = 1
    venue.send_logon(reset=False)
    venue.send("2", "7=1|16=0")
    assert "too low" in venue.expect("5")[58]
    assert trial.reconnect()[141] == "Y"
    asked = [venue.take("H", f"11={order[11]}") for order in (traded, unknown, resting, unsaid)]
    venue.report(traded, "150=I|39=4|14=100|6=10")
    venue.report(unknown, "150=I|39=8|103=5")
    venue.report(resting, "150=0|20=3|39=0")
    venue.send("j", f"45={asked[3].seq}|372=H|380=3")
    venue.report(venue.take("F", f"41={resting[11]}"), f"41={resting[11]}|150=4|39=4")
    trial.home.run(
        f"expect order {a} filled=100 avg=10 away=0",
        f"expect returned order={b} qty=300 reason=unknown-order",
        f"expect returned order={c} qty=300 reason=ioc",
        f"expect order {d} away=300",
        "wait 2s\nfault EAST clear",
        f"expect returned order={d} qty=300 reason=operator",
    )


def test_an_order_waits_for_a_link_that_soon_returns(trial):
    trial.venue.accept()
    trial.home.run(f"buy {trial.symbol}W ALPHA 200 {trial.symbol} 10.01")
    trial.venue.send_logon(reset=False)
    order = trial.venue.take("D", "38=200")
    assert 43 not in order
    trial.venue.report(order, "150=F|39=2|32=200|31=10.01|14=200")
    trial.home.run(f"expect order {trial.symbol}W filled=200")


def test_a_venue_that_stays_logged_on_and_stops_answering(trial):
    """The last answer comes after exactly one second, which is in time."""
    orders = [trial.route() for _ in range(3)]
    trial.home.run("wait 1s", "expect self-help venue=EAST status=on")
    for order in orders:
        trial.venue.report(order, "150=4|39=4")
    trial.home.run("expect self-help venue=EAST status=off")


def test_market_data(trial):
    venue, symbol = trial.venue, trial.symbol
    sale = "269=2|270=9.50|271=100"
    venue.snapshot(symbol, "269=0|270=10|271=60", "269=0|270=9.99|271=60", "269=0|271=90|270=9.99", sale)
    trial.expect_quote("9.99", "-")
    venue.snapshot(symbol, "269=0|270=9.98|271=100", "269=1|270=10|271=100|276=I", sale)
    trial.expect_quote("9.98", "-")
    venue.increment(symbol, "279=0|269=1|278=A|270=10.05|271=100", "279=0|269=1|278=B|270=10.06|271=100")
    trial.expect_quote("9.98", "10.05")
    venue.increment(
        symbol, "279=2|278=A", "279=0|269=2|270=10.05|271=40", "279=0|269=0|55=OTHER|270=10|271=100"
    )
    trial.expect_quote("9.98", "10.06")
    trial.home.run(
        f"expect away-trade symbol={symbol} qty=100 price=9.50",
        f"expect away-trade symbol={symbol} qty=40 price=10.05",
        f"expect no away-trade symbol={symbol}",
    )


def test_a_venue_that_has_less_market_data_is_asked_for_less(trial):
    venue, symbol = trial.venue, trial.symbol
    for reason, then in ("5", "264=1|265=1|267=3"), ("6", "264=1|265=0|267=3"), ("8", "264=1|265=0|267=2"):
        venue.send("Y", f"262={venue.requests[symbol][262]}|281={reason}")
        venue.take("V", f"55={symbol}|{then}")
    venue.snapshot(symbol, "269=1|270=10.02|271=100")
    trial.expect_quote("-", "10.02")
    venue.send("Y", f"262={venue.requests[symbol][262]}|281=0")
    trial.expect_quote("-", "-")
    venue.take("V", f"55={symbol}")


def test_lost_market_data_is_asked_for_afresh(trial):
    venue, symbol = trial.venue, trial.symbol
    old, lost = venue.requests[symbol][262], venue.next_out
    venue.next_out += 1
    venue.send("0")
    venue.take("2", f"7={lost}")
    venue.send("4", f"123=Y|36={venue.next_out}", seq=lost, header=venue.resent())
    assert (old, "2") in [(message.get(262), message.get(263)) for message in venue.sync()]
    assert venue.requests[symbol][262] != old
    venue.snapshot(symbol, "269=1|270=10.03|271=100")
    venue.send("X", f"262={old}|268=1|279=0|269=1|55={symbol}|270=10.02|271=100")
    venue.sync()
    trial.expect_quote("-", "10.03")


def test_nonsense_leaves_the_market_sound(trial):
    """The fixture audits the run, and looks for tracebacks."""
    venue, dice = trial.venue, random.Random(5)
    tags = [6, 14, 17, 20, 31, 32, 39, 41, 45, 55, 103, 150, 372, 379, 380]
    tags += [268, 269, 270, 271, 278, 279, 280, 290]
    words = [*"012348FI", "100", "10.005", "-1", "1e9", "9" * 70, "\xb2", trial.symbol]
    for _ in range(10):
        order = trial.route()
        for _ in range(60):
            fields = [(tag, dice.choice(words)) for tag in dice.choices(tags, k=dice.randrange(25))]
            kind = dice.choice("88WXXX9jB")
            name = (262, venue.requests[trial.symbol][262]) if kind in "WX" else (11, order[11])
            venue.send(kind, [name, *fields])
        venue.report(order, "150=4|39=4")
        venue.sync()
        trial.expect_order("away=0 leaves=0")
