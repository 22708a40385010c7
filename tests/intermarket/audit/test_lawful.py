"""Rare trading that looks like a violation and is none."""

# ruff: noqa: E501

import pytest

from tests.intermarket.audit.recorded import record, violations

STOC = "symbol XYZ rulebook=stoc dpm=MM1 makers=MM2,MM3"
SERIES = "symbol C50 rulebook=hybrid makers=MM1,MM2"
CUT = "away EAST XYZ - 100@20.06; buy B1 A 300 XYZ 20.07; replace B1 qty=30"
CASES = {
    "pegs cross the book for an instant": "symbol XYZ; buy B1 A 100 XYZ 10.31; buy B2 A 30 XYZ 10.50 peg=primary;"
    "buy B3 A 2500 XYZ 10.50 peg=primary; sell S1 B 100 XYZ 10.38; away WEST XYZ 300@10.40 300@10.60",
    "a filled fill-or-kill order is busted in part": "symbol XYZ; sell S1 A 100 XYZ 9.89; sell S2 A 100 XYZ 9.90;"
    "buy B1 B 200 XYZ market fok; bust T2",
    "a scale offers all-or-none one rung": f"{STOC}; quote Q1 MM3 XYZ - 1000@20.02; sell S1 A 1000 XYZ 20.01 aon;"
    "buy B1 B 2500 XYZ 20.04 scale=200@0.03",
    "a scale enters after the opening at a price that has just traded": f"{STOC} allocation=pro-rata opening-period=1s;"
    "at 2006-10-03 09:30:00; sell S1 A 100 XYZ 19.94; buy B1 B 100 XYZ market; sell S2 C 300 XYZ 19.94 scale=100@0.01;"
    "wait 1s",
    "a regenerated quote keeps its right while the order routes": f"{STOC} flash=0s; away EAST XYZ 500@19.98 -;"
    "quote Q1 MM1 XYZ 300@19.98 - regen=1; quote Q2 MM3 XYZ 300@19.97 -; sell S1 A 1000 XYZ 19.94",
    "a triggered stop follows the order that regenerated a quote": f"{STOC} allocation=pro-rata;"
    "quote Q1 MM2 XYZ 100@19.68 - regen=1; quote Q2 MM3 XYZ 500@19.67 - regen=1; sell S1 A 500 XYZ market stop=19.68;"
    "sell S2 B 550 XYZ 19.67",
    "regenerating quotes chase each other": f"{STOC}; quote Q1 MM2 XYZ 150@22.02 - regen=2;"
    "quote Q2 MM3 XYZ 100@21.97 - regen=1; quote Q3 MM1 XYZ - 300@21.60 regen=1",
    "a commitment is flashed at a price band": "symbol XYZ rulebook=stoc close=20.00 luld=1;"
    "sell S1 A 200 XYZ 13.54 its; buy B1 B 200 XYZ market",
    "the DPM steps up to an order that was cut to an odd lot": f"{STOC} dpm-action=step-up; {CUT}; wait 1s",
    "the DPM steps up to it by hand": f"{STOC} dpm-action=manual flash=0s; {CUT}; step-up B1",
    "the DPM lets it go, and fills it as an odd lot": f"{STOC} dpm-action=manual flash=0s; {CUT}; route B1;"
    "print EAST XYZ 100@20.07",
    "a market order that was cut to an odd lot arrives after the opening": f"{STOC} primary=EAST; at 2006-10-03 09:30:00;"
    "sell S1 B 2500 XYZ 19.98 venue=EAST; buy B1 A 100 XYZ market; replace B1 qty=30; away EAST XYZ 300@20.00 200@20.04",
    "a silent venue answers in the instant of its bypass": "venue WEST latency=0ms; symbol XYZ; fault WEST silent;"
    "away WEST XYZ - 900@10.00; buy B1 A 100 XYZ 10.00; buy B2 A 100 XYZ 10.00; buy B3 A 100 XYZ 10.00; wait 1s;"
    "fault WEST clear; sell S1 B 100 XYZ 10.00",
    "a bust moves the close from which a fall is measured": "symbol XYZ close=10.00 short-sale-rule=yes luld=2;"
    "print EAST XYZ 100@9.90; sell S1 A 100 XYZ 10.89; buy B1 B 100 XYZ 10.89; bust T1; at 2006-10-03 10:00:00;"
    "open XYZ; print EAST XYZ 100@9.50",
    "the bands double before an early close": "start 12:30:00; symbol XYZ close=2.00 luld=2 closes=13:00;"
    "sell S1 A 100 XYZ 2.00; buy B1 B 100 XYZ 2.00; wait 10m",
    "the balance of a cross meets all-or-none": f"{SERIES}; sell S1 A 100 C50 2.05 aon;"
    "cross X1 FLOOR buy 157 C50 2.05 contra=15",
}  # fmt: skip


@pytest.mark.parametrize("script", CASES.values(), ids=CASES)
def test_it_is_no_violation(script, tmp_path):
    events = record(script)
    assert any(event["event"] == "trade" for event in events)
    assert violations(events, tmp_path) == []


def test_a_rule_that_a_restart_took_out_of_the_keys_binds_no_more(tmp_path):
    before = record("symbol XYZ close=10.00 luld=1 short-sale-rule=yes; print EAST XYZ 100@9.00")
    after = record(
        "start 10:01:00; symbol XYZ close=10.00; buy B1 A 100 XYZ 12.00; sell S1 B 100 XYZ 12.00 short"
    )[1:]
    assert violations(before + after, tmp_path) == []
    still_listed = [event for event in after if event["event"] != "listed"]
    assert {each.kind for each in violations(before + still_listed, tmp_path)} == {"luld", "short-sale"}
