import json
import socket
import time
from datetime import datetime, timedelta

import pytest

from intermarket.audit import read_events
from tests.support.control import connect, market_of, request
from tests.support.fixwire import Client, stamp
from tests.support.servers import PATIENCE

QUOTES = "DATE,TIME_M,EX,SYM_ROOT,BID,BIDSIZ,ASK,ASKSIZ\n{day},00:00:00,N,{symbol},9.99,100,10.01,200\n"


def now(market):
    return datetime.fromisoformat(market.get("/market")["time"])


def test_a_script_answers_with_its_events_and_notes(server, symbol):
    status, result = request(
        server, "/script", f"halt {symbol}\nhalt {symbol}\nexpect state symbol={symbol} state=halted"
    )
    assert (status, result["ok"], result["failures"]) == (200, True, [])
    assert [(event["event"], event["state"]) for event in result["events"]] == [("state", "halted")]
    assert result["last-event"] == result["events"][-1]["number"]
    assert result["notes"] == [f"`halt {symbol}` changes no state: {symbol} is halted"]


def test_a_failed_expect_is_a_conflict_that_names_its_line(server, symbol):
    status, result = request(
        server, "/script", f"halt {symbol}\nexpect no state symbol={symbol} state=halted"
    )
    assert (status, result["ok"], result["failures"][0]["line"]) == (409, False, 2)
    assert "but there is one" in result["failures"][0]["instead"]


def test_an_expect_waits_for_a_fix_clients_order(server, symbol):
    with Client(server.fix_port, sender="LATE") as client:
        client.logon()
        connection = connect(server)
        connection.request("POST", "/script", "expect accepted order=LATE/1 qty=300\ncancel LATE/1")
        client.send("D", {11: 1, 55: symbol, 54: 1, 38: 300, 40: 2, 44: 10, 60: stamp()})
        assert connection.getresponse().status == 200
        connection.close()
        assert [message[150] for message in client.sync()] == ["0", "4"]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("hlat XYZ", "did you mean 'halt'"),
        ("cancel NOBODY/1", "there is no order"),
        ("route NOBODY/1", "there is no order"),
        ("appoint MM {symbol}", "has no market makers"),
        ("non-firm {symbol}", "is always firm"),
        ("bust T999999", "there is no trade T999999"),
        ("adjust nonsense qty=1", "there is no trade NONSENSE"),
        ("replay ../market.toml", "outside the folder"),
        ("replay {folder}/market.toml", "outside the folder"),
        ("replay link.csv", "outside the folder"),
        ("replay missing.csv", "there is no file"),
        ("replay broken.csv", "broken.csv"),
        ("member M password-file=market.toml", "only in a file on the server"),
        ("agent A class=mine.py:Mine", "only in a file on the server"),
    ],
)
def test_a_script_with_an_error_changes_nothing(server, market, symbol, line, cause):
    files = server.folder / "recordings"
    (files / "broken.csv").write_text(
        QUOTES.format(day=now(market).date(), symbol=symbol) + "a,b,c,d,e,f,g,h\n".replace("d", symbol)
    )
    if not (files / "link.csv").exists():
        (files / "link.csv").symlink_to(server.folder / "market.toml")
    before = market.get("/events?limit=1")
    status, problem = request(
        server, "/script", f"halt {symbol}\n" + line.format(folder=server.folder, symbol=symbol)
    )
    assert (status, problem["line"]) == (400, 2)
    assert cause in problem["error"]
    assert market.get("/events?limit=1") == before


def test_an_error_that_only_playing_can_find_says_what_has_run(server, market, symbol):
    script = f"buy {symbol}B A 100 {symbol} 10\nbust T999999\nhalt {symbol}"
    status, result = request(server, "/script", script)
    assert (status, result["ok"], result["line"]) == (422, False, 2)
    assert "The lines before this one have run, and the rest have not" in result["error"]
    assert [event["event"] for event in result["events"]] == ["accepted", "rested"]
    assert market.get(f"/books/{symbol}")["state"] == "trading"


def test_a_later_script_may_name_a_maker_and_an_order_at_an_away_venue(server, market):
    market.script("symbol ODD rulebook=stoc dpm=SPECIALIST\nquote OQ SPECIALIST ODD 100@9.99 100@10.01")
    market.script("buy ODDLOT A 10 ODD market\nexpect trade buy=ODDLOT sell=SPECIALIST")
    with Client(server.fix_port, sender="ROUTER", target="EAST") as client:
        market.script("venue EAST")
        client.logon()
        client.send("D", {11: 1, 55: "ODD", 54: 1, 38: 100, 40: 2, 44: 9, 60: stamp()})
        client.expect("8", {150: 0})
        market.script("expect order ROUTER/1 status=open\ncancel ROUTER/1")
        client.expect("8", {150: 4})


def test_a_declaration_that_waited_keeps_what_was_declared_meanwhile(server, market, symbol):
    waiting = connect(server)
    script = f"""halt {symbol}
        expect state symbol={symbol} state=closed
        member TWICE routing=no
        symbol TWICE lot=10
    """
    waiting.request("POST", "/script", script)
    market.script(f"""
        expect state symbol={symbol} state=halted
        member TWICE accepts-payment=yes
        symbol TWICE
        close {symbol}
    """)
    result = json.load(waiting.getresponse())
    waiting.close()
    assert (result["line"], "declared already, with other keys" in result["error"]) == (4, True)
    assert result["events"][-1]["keys"] == ["accepts-payment=yes", "routing=no"]


def test_a_script_may_declare_a_symbol_again_before_an_appointment(market):
    market.script("symbol AGAIN rulebook=stoc")
    market.script("symbol AGAIN\nappoint NEWMM AGAIN\nexpect appointment symbol=AGAIN member=NEWMM")


def test_the_events_of_an_answer_are_stored_before_it_is_sent(serve, tmp_path):
    server = serve(data=tmp_path / "data")
    # At this speed the market is always behind, so its agents act in every turn of the loop.
    last = request(server, "/script", "speed 1000000")[1]["last-event"]
    server.kill()
    assert len(list(read_events(str(tmp_path / "data")))) >= last


def test_a_recording_in_the_folder_plays_on_a_symbol_of_the_same_script(server, market):
    (server.folder / "recordings" / "good.csv").write_text(
        QUOTES.format(day=now(market).date(), symbol="TAQ")
    )
    market.script("symbol TAQ\nreplay good.csv\nexpect nbbo TAQ bid=9.99 ask=10.01")


def test_a_held_clock_moves_only_with_wait(market):
    market.script("pause")
    start = now(market)
    market.script("wait 10s")
    assert now(market) - start == timedelta(seconds=10)


def test_a_long_wait_holds_up_nobody_and_ends_with_its_caller(serve):
    server = serve()
    market = market_of(server)
    script = b"pause\nwait 8000h"
    with socket.create_connection(("127.0.0.1", server.http_port)) as caller:
        caller.sendall(
            b"POST /script HTTP/1.1\r\nHost: localhost\r\nContent-Length: %d\r\n\r\n%b"
            % (len(script), script)
        )
        while not market.get("/market")["paused"]:
            pass
        market.script("halt XYZ")
    deadline = time.monotonic() + PATIENCE
    while now(market) != now(market):
        assert time.monotonic() < deadline
    waiting = connect(server)
    waiting.request("POST", "/script", "play\nwait 1h")
    while market.get("/market")["paused"]:
        pass
    assert server.stop() == 0
    assert "the server is stopping" in waiting.getresponse().read().decode()
    waiting.close()
