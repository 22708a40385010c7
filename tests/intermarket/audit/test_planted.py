"""Each kind of violation is planted in a clean recorded run, and must be caught for the right reason."""

# ruff: noqa: E501

import pytest

from intermarket.audit import KINDS
from tests.intermarket.audit.recorded import change, drop, insert, options, record, retrade, violations

PLAIN = "symbol XYZ; sell S1 BETA 100 XYZ 10.02; sell S2 GAMMA 100 XYZ 10.02; sell S3 BETA 100 XYZ 10.03;"
TRADE = PLAIN + "away EAST XYZ 100@9.90 200@10.05; buy B1 ALPHA 100 XYZ 10.03"
SWEEP = PLAIN + "away EAST XYZ - 200@10.01; buy B1 ALPHA 300 XYZ 10.02; wait 5ms"
FADE = PLAIN + "away EAST XYZ - 200@10.01; fault EAST fade; buy B1 ALPHA 200 XYZ 10.01; wait 5ms"
REST = "symbol XYZ; away EAST XYZ 100@9.90 200@10.05; buy B1 ALPHA 100 XYZ 10.04"
RESERVE = (
    "symbol XYZ; sell S1 BETA 500 XYZ 10.02 display=100; sell S2 GAMMA 100 XYZ 10.02; buy B1 A 200 XYZ 10.02"
)
SILENT = (
    "symbol XYZ; away EAST XYZ - 1000@10.01; sell S1 BETA 500 XYZ 10.02; fault EAST silent;"
    "buy B1 A 100 XYZ 10.01; buy B2 A 100 XYZ 10.01; buy B3 A 100 XYZ 10.01; wait 1100ms; buy B4 A 100 XYZ 10.02"
)
MIDPOINT = (
    "symbol XYZ; away EAST XYZ 100@10.00 100@10.04; sell S1 BETA 100 XYZ market mpm;"
    "sell S2 GAMMA 100 XYZ market mpm; buy B1 ALPHA 100 XYZ 10.03"
)
OPENING = (
    "start 09:29:00; symbol XYZ; buy B1 A 100 XYZ 10.05; buy B2 B 100 XYZ 10.05; sell S1 C 100 XYZ 10.00;"
    "at 09:30:00; away EAST XYZ 100@10.00 100@10.10"
)
STOP = "symbol XYZ; buy B1 ALPHA 100 XYZ 10.10 stop=10.05; print EAST XYZ 100@10.05"
SHORT = (
    "symbol XYZ close=10.00 short-sale-rule=yes; print EAST XYZ 100@9.00; buy B1 A 100 XYZ 8.99;"
    "sell S1 B 100 XYZ 8.99 short-exempt"
)
NEXT_DAY = (
    "symbol XYZ close=20.00 short-sale-rule=yes; print EAST XYZ 100@30.00; at 2006-10-03 10:00:00; open XYZ;"
    "print EAST XYZ 100@27.00"
)
HIDDEN_SHORT = (
    "symbol XYZ rulebook=stoc close=10.00 short-sale-rule=yes; print EAST XYZ 100@9.00;"
    "sell S1 B 100 XYZ 9.05 aon; away EAST XYZ 100@9.05 -; buy B1 A 100 XYZ 9.05"
)
BANDS = "symbol XYZ luld=1 close=10.00; print EAST XYZ 100@10.00; wait 31s; print EAST XYZ 100@10.40"
LATE_BANDS = "start 15:34:00; symbol XYZ luld=1 close=10.00; wait 1m"
PAUSE = "symbol XYZ luld=1 close=10.00; buy B1 A 100 XYZ 10.50; wait 15s"
BREAKER = "symbol INDEX breaker=yes close=100.00; symbol XYZ; print EAST INDEX 1@93.00; wait 15m"
STOC = "symbol XYZ rulebook=stoc dpm=MM1 makers=MM2 "
SHARED = "quote Q2 MM2 XYZ - 1000@20.00; quote Q1 MM1 XYZ - 1000@20.00; sell S1 R 200 XYZ 20.00 customer;"
PRO_RATA = STOC + "allocation=pro-rata;" + SHARED + "buy B1 A 700 XYZ 20.00"
ENTITLED = STOC + "overlays=customer,entitlement;" + SHARED + "buy B1 A 700 XYZ 20.00"
FLASH = STOC + "; away EAST XYZ - 500@20.01; buy B1 A 500 XYZ 20.03; sell S1 B 200 XYZ 20.00; wait 2s"
ODD = STOC + "; quote Q1 MM1 XYZ - 100@20.04; quote Q2 MM2 XYZ - 100@20.03; buy B1 A 40 XYZ market"
BLOCK = STOC + "; buy B1 R 1000 XYZ 20.00 customer; cross X1 A buy 6000 XYZ 20.00"
CALL = (
    "start 09:29:00; symbol XYZ rulebook=stoc close=20.00; buy B1 A 100 XYZ 20.05; buy B2 B 100 XYZ 20.02;"
    "buy B3 B 100 XYZ 20.00; sell S1 C 200 XYZ 20.00; at 09:30:00"
)
SWITCH = (
    "symbol A rulebook=stoc; symbol B rulebook=stoc; strategy AB +1 A -1 B; sell S1 X 300 A 10.00;"
    "buy B1 X 300 B 5.00; buy W Y 2 AB 5.05"
)
SERIES = "symbol C50 rulebook=hybrid underlying=XYZ type=call strike=50 dpm=MM1 makers=MM2,MM3 "
QUOTED = "; quote Q1 MM1 C50 50@1.00 30@1.20; quote Q2 MM2 C50 50@1.00 70@1.20;"
SAL = (
    SERIES
    + "sal=1s"
    + QUOTED
    + "buy B1 R 100 C50 market; respond R1 MM3 B1 60@1.18; respond R2 MM1 B1 70@1.18; wait 1s"
)
UMA = SERIES + "allocation=uma" + QUOTED + "buy B1 R 50 C50 market"
FEE = "member R accepts-payment=yes;" + SERIES + "marketing-fee=0.65" + QUOTED + "buy B1 R 10 C50 market"
PIM = (
    SERIES
    + QUOTED
    + "buy B1 R 10 C50 1.20 directed=MM2; improve B1 price=1.19; respond R1 MM1 B1 4@1.19; wait 1s"
)
FLOOR = (
    SERIES
    + QUOTED
    + "sell S1 R 20 C50 1.10 customer; crowd K1 MM2 sell 30 C50 1.10; cross X1 F buy 100 C50 1.10"
)
LOCK = SERIES + QUOTED + "quote Q3 MM3 C50 10@1.20 -; wait 2s"
VERT = (
    SERIES
    + "; symbol C55 rulebook=hybrid underlying=XYZ type=call strike=55 makers=MM1; strategy V +1 C50 -1 C55 "
)
LEGS = QUOTED + "quote Q5 MM1 C55 50@0.50 50@0.60;"
COMPLEX = VERT + LEGS + "sell S1 A 5 V 0.55; buy B1 B 5 V 0.55"
COA = (
    VERT
    + "coa=1s"
    + LEGS
    + "buy B1 B 5 V 0.65; respond R1 MM1 B1 5@0.60; respond R2 MM2 B1 5@0.60 customer; wait 1s"
)
COA_SHARED = COA.replace("5@0.60 customer", "20@0.60")
ENDED = "buy B{0} R 10 C50 market; sell S{0} PEST 5 C50 market;".format
TWICE_ENDED = SERIES + "sal=1s" + QUOTED + ENDED(1) + ENDED(2) + "buy B3 R 10 C50 market; wait 1s"


def quote(before, where=None, *, bid=None, ask=None):
    sides = {"bid": bid, "bid-qty": 100 * bool(bid), "ask": ask, "ask-qty": 100 * bool(ask)}
    return insert(before, where, event="away-quote", venue="WEST", symbol="XYZ", **sides)


def both(*spoilers):
    return lambda events: [spoil(events) for spoil in spoilers]


def delay(name, to):
    def spoil(events):
        at = next(index for index, event in enumerate(events) if event["event"] == name)
        for event in events[at:]:
            event["time"] = f"2006-10-02T{to}-04:00"

    return spoil


def claim(exception):
    return both(quote("trade", ask="10.01"), change("trade", exception=exception))


PLANTS = [
    ("trade-through", "WEST's offer of 100@10.01: it names no exception", TRADE, claim("none")),
    ("trade-through", "WEST's bid of 100@10.03", TRADE, quote("trade", bid="10.03")),
    ("trade-through", "is no ISO", TRADE, claim("iso")),
    ("trade-through", "was not crossed", TRADE, claim("crossed")),
    ("trade-through", "no opening trade", TRADE, claim("opening")),
    ("trade-through", "no self-help is declared", TRADE, claim("self-help")),
    ("trade-through", "no odd lot's trade", TRADE, claim("odd-lot")),
    ("trade-through", "no such exception", TRADE, claim("benchmark")),
    ("trade-through", "no ISO went for 200 shares at EAST", SWEEP, change("routed", type="ioc")),
    ("trade-through", "no ISO went for 100 shares", SWEEP, change("away-quote", {"ask-qty": 200}, **{"ask-qty": 300})),
    ("trade-through", "no ISO went for 100 shares at WEST", SILENT, quote("trade", ask="10.01")),
    ("exception", "no better quotation", TRADE, change("trade", exception="sweep")),
    ("self-help", "3 orders in a row", SILENT, drop("routed", order="B3")),
    ("lock", "locks WEST's offer", REST, quote("rested", ask="10.04")),
    ("lock", "crosses WEST's offer", REST, quote("rested", ask="10.03")),
    ("lock", "in the same book", PLAIN + "buy B1 A 100 XYZ 10.01", change("rested", price="10.02")),
    ("lock", "is not crossed", REST.replace("100 XYZ 10.04", "50 XYZ 10.04") + "; print EAST XYZ 1@10", quote("away-print", ask="10.03")),
    ("priority", "went to S2 100, but was due to S1 100", TRADE, retrade("T1", sell="S2")),
    ("priority", "passed over S1 at 10.02", TRADE, retrade("T1", sell="S3", price="10.03")),
    ("priority", "went to S1 200, but was due to S1 100, S2 100", RESERVE, retrade("T2", sell="S1")),
    ("priority", "older midpoint order S1", MIDPOINT, retrade("T1", sell="S2")),
    ("priority", "passed over the older B1", OPENING, retrade("T1", buy="B2")),
    ("priority", "was due to S1 200, Q2.ask 250, Q1.ask 250", PRO_RATA, both(retrade("T2", qty=251), retrade("T3", qty=249))),
    ("priority", "was due to S1 200, Q1.ask 200, Q2.ask 300", ENTITLED, both(retrade("T2", qty=250), retrade("T3", qty=250))),
    ("priority", "was due to S1 200", ENTITLED, retrade("T1", sell="Q2.ask")),
    ("priority", "the better-priced B2", CALL, both(retrade("T1", price="20.00"), retrade("T2", buy="B3", price="20.00"))),
    ("price", "where S1 rests, 10.02", TRADE, retrade("T1", price="10.03")),
    ("limit", "B1 traded in T1 at 10.02, beyond its limit of 10.01", TRADE, change("accepted", price="10.01")),
    ("limit", "was filled at EAST at 10.04", SWEEP, change("fill", price="10.04")),
    ("limit", "was routed to EAST at 10.03", SWEEP, change("routed", price="10.03")),
    ("limit", "net 5.00, beyond its limit of 4.99", SWITCH, change("accepted", price="4.99")),
    ("shares", "more than the 100 open", TRADE, retrade("T1", qty=200)),
    ("shares", "gave S1 no matching fill", TRADE, drop("fill", order="S1")),
    ("shares", "fill of 90@10.02 that matches no trade", TRADE, change("fill", qty=90)),
    ("shares", "S9, which is no open order", TRADE, change("trade", sell="S9")),
    ("shares", "not filled, cancelled or resting", REST, drop("rested")),
    ("shares", "rests 200 shares", REST, change("rested", qty=200, display=200)),
    ("shares", "60 shares of B1 were cancelled", REST + "; cancel B1", change("cancelled", qty=60)),
    ("shares", "neither filled nor returned 200", FADE, drop("returned")),
    ("shares", "neither filled nor returned 50", FADE, change("returned", qty=150)),
    ("shares", "that EAST did not trade", SWEEP, change("fill", price="10.00")),
    ("shares", "a trade is missing", RESERVE, change("trade", id="T3")),
    ("iso-sweep", "no ISO for WEST's offer", TRADE + " iso", quote("accepted", {"order": "B1"}, ask="10.02")),
    ("terms", "may not leave IMKT", SWEEP, options("B1", "no-route")),
    ("terms", "post-only, and took", TRADE, options("B1", "post-only")),
    ("terms", "may not rest", REST, options("B1", "ioc")),
    ("terms", "got 100 of 300", SWEEP, options("B1", "fok")),
    ("terms", "displays 100 shares and not 50", REST, options("B1", "display=50")),
    ("terms", "same member", TRADE, change("accepted", member="BETA", options=["stp=newest"])),
    ("terms", "outlasted the close", REST + "; at 16:00:00", drop("cancelled")),
    ("terms", "refused as too late", REST + "; cancel B1", insert("cancelled", event="cancel-rejected", order="B1", reason="too-late")),
    ("terms", "needs at least 1000", PRO_RATA, change("accepted", qty=1000, options=["aon"])),
    ("terms", "on an up tick", PRO_RATA.replace("buy B1", "print EAST XYZ 100@19.99; buy B1"), options("B1", "minus")),
    ("not-open", "state is halted", TRADE, insert("trade", event="state", symbol="XYZ", state="halted")),
    ("midpoint", "the midpoint is 10.02", MIDPOINT, retrade("T1", price="10.03")),
    ("midpoint", "the NBBO is crossed", MIDPOINT, quote("trade", bid="10.05")),
    ("midpoint", "could match", MIDPOINT + " no-mpm", both(options("B1", "mpm"), drop("rested"))),
    ("peg", "puts it at 9.90", REST + " peg=primary", change("rested", price="9.91")),
    ("stop", "no sale has reached", STOP, change("away-trade", price="10.04")),
    ("stop", "did not trigger B1", STOP, drop("triggered")),
    ("luld", "outside the price bands", TRADE, insert("trade", event="bands", symbol="XYZ", lower="9", upper="10")),
    ("luld", "should each be 0.51 from the reference", BANDS, change("bands", lower="9.18", upper="11.22")),
    ("luld", "should each be 1.00 from the reference", LATE_BANDS, change("bands", lower="9.50", upper="10.50")),
    ("luld", "lie around 10.40, not 10.20", BANDS, change("bands", lower="9.88", upper="10.92")),
    ("luld", "paused before", PAUSE, delay("state", "10:00:14")),
    ("luld", "paused before", PAUSE, both(change("accepted", price="10.49"), change("rested", price="10.49"))),
    ("breaker", "fell 7%, and level 1 did not trip", BREAKER, drop("breaker")),
    ("breaker", "level 1 tripped without", BREAKER, change("away-trade", price="93.01")),
    ("breaker", "still trades", BREAKER, drop("state", symbol="XYZ", state="halted")),
    ("breaker", "before its 15 minutes", BREAKER, change("state", {"state": "opening"}, time="2006-10-02T10:14:00-04:00")),
    ("short-sale", "the price test is not on", NEXT_DAY, drop("short-sale")),
    ("short-sale", "national best bid of 9.05", HIDDEN_SHORT, options("S1", "aon", "short")),
    ("short-sale", "national best bid of 8.99", SHORT, options("S1", "short")),
    ("short-sale", "the price test is not on", SHORT, drop("short-sale")),
    ("opening", "not at the opening price", CALL, retrade("T2", price="20.00")),
    ("opening", "traded 150 shares, and 200 could", CALL, retrade("T2", qty=50)),
    ("flash", "not at the better price away", FLASH, retrade("T1", price="20.00")),
    ("flash", "without a flash", FLASH, drop("flash")),
    ("flash", "longer than the rule allows", FLASH, delay("flash-ended", "10:00:02")),
    ("odd-lot", "is not at 20.03", ODD, retrade("T1", price="20.04")),
    ("odd-lot", "was due to MM2", ODD, retrade("T1", sell="MM1")),
    ("cross", "too small", BLOCK, retrade("T1", qty=4000)),
    ("cross", "passed over 20.00", BLOCK, retrade("T1", price="19.99")),
    ("legs", "its leg B traded 100 and not 200", SWITCH, retrade("T2", qty=100)),
    ("legs", "add up to 5.00 and not 5.01", SWITCH, change("fill", price="5.01")),
    ("legs", "passed over 1.00 in the book", COMPLEX, both(retrade("T2", price="0.95"), retrade("T3", price="0.40"))),
    ("legs", "could leg in at 0.50", VERT + LEGS + "sell S1 A 5 V 0.45", both(change("accepted", price="0.40"), change("rested", price="0.40"), change("rested", {"order": "Q5.ask"}, price="0.50"))),
    ("priority", "was due to Q1.ask 20, Q2.ask 30", UMA, both(retrade("T1", qty=15), retrade("T2", qty=35))),
    ("priority", "was due to R2 58@1.18, R1 42@1.18", SAL, both(retrade("T2", qty=43), retrade("T3", qty=27))),
    ("priority", "was due to R1 4@1.19, B1.contra 6@1.19", PIM, retrade("T1", sell="B1.contra")),
    ("priority", "passed over R2", COA, retrade("T1", sell="R1")),
    ("priority", "went to R1 2, R2 3, but was due to R1 1, R2 4", COA_SHARED, both(retrade("T1", qty=2), retrade("T4", qty=3))),
    ("trade-through", "no order in it was stopped", UMA, both(insert("trade", event="away-quote", venue="W", symbol="C50", bid=None, ask="1.10", **{"bid-qty": 0, "ask-qty": 9}), change("trade", exception="stopped"))),
    ("lock", "in the same book", LOCK, drop("quote-lock")),
    ("auction", "worse than its stop price of 1.20", SAL, retrade("T1", price="1.21")),
    ("auction", "longer than the rule allows", SAL, delay("auction-ended", "10:00:03")),
    ("auction", "may not respond", SAL, change("accepted", member="BETA")),
    ("auction", "quotes do not cover it", SAL, change("accepted", {"order": "B1"}, qty=101)),
    ("auction", "was withdrawn while B1 was stopped", SAL, insert("accepted", {"order": "R1"}, event="cancelled", order="Q1.ask", qty=30, reason="requested")),
    ("auction", "announced with its side", COA, change("auction", side="buy")),
    ("cross", "was due to S1 20, X1.contra 50, K1 30", FLOOR, both(retrade("T2", qty=60), retrade("T3", qty=20))),
    ("fee", "MM2 was not charged 4.55", FEE, drop("fee")),
    ("fee", "none is due", FEE, options("B1", "fee-exempt")),
    ("early-endings", "ended 3 of the day's 3 auctions", TWICE_ENDED, change("auction-ended", reason="same-side", member="PEST")),
]  # fmt: skip


@pytest.mark.parametrize(("kind", "text", "script", "spoil"), PLANTS, ids=[f"{p[0]}: {p[1]}" for p in PLANTS])
def test_a_planted_violation_is_caught(kind, text, script, spoil, tmp_path):
    events = record(script)
    assert violations(events, tmp_path) == []
    spoil(events)
    found = violations(events, tmp_path)
    assert any(each.kind == kind and text in each.text for each in found), "\n".join(map(str, found))


def test_every_kind_is_planted():
    assert {plant[0] for plant in PLANTS} == set(KINDS)


@pytest.mark.parametrize(("wait", "is_swept"), [("1002ms", True), ("1003ms", False)])
def test_a_sweep_excuses_a_trade_until_a_second_after_its_answer(wait, is_swept, tmp_path):
    script = "venue EAST feed=5s; symbol XYZ; away EAST XYZ - 200@10.01; wait 5s; sell S1 B 100 XYZ 10.02;"
    events = record(script + f"buy B1 A 200 XYZ 10.01; wait {wait}; buy B2 A 100 XYZ 10.02 iso")
    both(options("B2"), change("trade", exception="sweep"))(events)
    assert [each.kind for each in violations(events, tmp_path)] == ([] if is_swept else ["trade-through"])
