"""One server routes to another."""

import random
import time

import pytest

from intermarket.control import ScriptError
from tests.intermarket.fixlink.markets import Market, home_config
from tests.support.fixwire import Client

EAST = '[home]\nname = "EAST"\n[symbol.XYZ]\n'


@pytest.fixture
def east(tmp_path):
    with Market(tmp_path / "east", EAST, data="data") as east:
        yield east


@pytest.fixture
def home(tmp_path, east):
    with Market(tmp_path / "home", home_config(east.fix_port), data="data") as home:
        home.run("expect link venue=EAST status=up")
        yield home


def test_routing_self_help_and_return(home, east):
    east.run("buy E0 MAKER 300 XYZ 9.98", "sell ODD MAKER 30 XYZ 10.00", "sell E1 MAKER 1250 XYZ 10.01")
    home.run(
        "expect away-quote venue=EAST bid=9.98 bid-qty=300 ask=10.01 ask-qty=1200",
        "buy B1 ALPHA 200 XYZ 10.02",
        "expect routed order=B1 venue=EAST type=iso qty=200 price=10.01 broker=IMKT",
        "expect fill order=B1 venue=EAST qty=30 price=10.00",
        "expect fill order=B1 venue=EAST qty=170 price=10.01",
        "expect away-trade venue=EAST qty=170 price=10.01",
        "sell M1 ALPHA 500 XYZ market short",
        "expect routed order=M1 type=ioc qty=500 price=9.98",
        "expect returned order=M1 qty=200 reason=ioc",
        "expect order M1 filled=300 status=cancelled",
        "sell S1 BETA 1000 XYZ 10.03",
        "pause",
    )

    assert east.stop() == 0
    home.run(
        "expect link venue=EAST status=down",
        "buy B2 ALPHA 100 XYZ 10.03\nbuy B3 ALPHA 100 XYZ 10.03\nbuy B4 ALPHA 100 XYZ 10.03",
        "wait 1s",
        "expect self-help venue=EAST status=on",
        "play",
        "expect returned order=B4 qty=100 reason=link-down",
        "expect trade buy=B4 sell=S1 price=10.03 exception=self-help",
        "expect nbbo XYZ ask=10.03",
    )
    home.wait_for("EAST is bypassed")

    east.start()
    home.run(
        "expect self-help venue=EAST status=off",
        "expect nbbo XYZ ask=10.01",
        "buy B5 ALPHA 100 XYZ 10.03",
        "expect fill order=B5 venue=EAST qty=100 price=10.01",
    )
    east.run("expect order E1 filled=270")

    # Each side lists a symbol in its own time.
    home.run("symbol NEW")
    home.wait_for("NEW is not listed")
    east.run("symbol NEW", "sell N1 MAKER 100 NEW 5.00")
    home.run("expect nbbo NEW ask=5.00")

    for line in ("away EAST XYZ - -", "print EAST XYZ 100@10", "fault EAST silent"):
        with pytest.raises(ScriptError, match="EAST is a remote venue"):
            home.run(line)
    with pytest.raises(ScriptError, match="EAST is reached over FIX"):
        home.run("agent N kind=noise symbols=XYZ venues=EAST")
    with pytest.raises(ScriptError, match="address can be given only in a file on the server"):
        home.run(f"venue WEST address=127.0.0.1:{east.fix_port}")
    with Client(home.fix_port, target="EAST") as client:
        client.send_logon()
        assert "EAST is a remote venue" in client.expect("5")[58]
    home.audit()
    east.audit()


def test_a_venue_that_comes_back_with_nothing(home, east):
    """One order is too few for self-help, so the link's absence brings it."""
    east.run("sell E1 MAKER 100 XYZ 10.01")
    home.run("expect nbbo XYZ ask=10.01", "sell S1 BETA 100 XYZ 10.02", "pause")
    east.kill()
    home.run("expect link status=down", "buy B1 ALPHA 100 XYZ 10.02", "wait 5s")
    home.run("expect self-help status=on", "expect trade buy=B1 sell=S1 exception=self-help", "play")
    home.kill()
    home.start()
    home.run("expect nbbo XYZ ask=-")

    east.args.append("--fresh")
    east.start()
    east.run("sell E2 MAKER 100 XYZ 10.04")
    home.run("expect self-help status=off", "expect nbbo XYZ ask=10.04", "buy B2 ALPHA 100 XYZ 10.04")
    home.run("expect fill order=B2 venue=EAST")
    assert len(east.control.get("/orders?member=IMKT")) == 1
    home.audit()


def test_either_side_is_killed_with_shares_in_flight(home, east):
    east.run("sell E1 MAKER 1000000 XYZ 10.01")
    home.run("expect nbbo XYZ ask=10.01")
    dice, sent = random.Random(3), 0
    for victim in (home, east):
        home.run(
            "expect nbbo XYZ ask=10.01",
            f"buy W{sent} ALPHA 100 XYZ 10.01",
            f"expect order W{sent} filled=100",
        )
        east.run("trouble IMKT delay=60s")
        home.run("\n".join(f"buy B{sent + number} ALPHA 100 XYZ 10.01" for number in range(50)))
        sent += 50
        time.sleep(dice.random() / 200)
        assert home.order(f"B{sent - 1}")["away"] == 100
        victim.kill()
        if victim is home:
            east.run("trouble IMKT clear")
        victim.start()
        home.run(*(f"expect order B{number} filled=100 away=0" for number in range(sent - 50, sent)))
    east.run(f"expect order E1 filled={100 * (sent + 2)}")
    assert len(east.control.get("/orders?member=IMKT&limit=1000")) == sent + 2
    home.audit()
    east.audit()
