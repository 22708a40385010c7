"""Members' ISOs, sent over FIX and audited from the data directory."""

from contextlib import ExitStack

import pytest

from intermarket.audit import audit, explain, read_events
from intermarket.reports import REPORTS
from tests.intermarket.audit.recorded import record, violations
from tests.support.fixwire import Client, stamp
from tests.support.servers import intermarket

CASES = {
    # Each member's orders, in turn, with what the auditor should say.
    "FIRST": ([("EAST", 200, "10.01"), ("IMKT", 100, "10.02")], None),
    "LATER": ([("IMKT", 100, "10.02"), ("EAST", 200, "10.01")], None),
    "NONE": ([("IMKT", 100, "10.02")], "no ISO for EAST's offer of 200@10.01"),
    "SHORT": ([("IMKT", 100, "10.02"), ("EAST", 100, "10.01")], "ISOs for only 100 shares of EAST's offer"),
    "LOW": ([("EAST", 200, "10.00"), ("IMKT", 100, "10.02")], "no ISO for EAST's offer"),
    "HOME": ([("EAST", 200, "10.03")], "no ISO for IMKT's offer of 500@10.02"),
}


def test_an_iso_must_sweep_the_better_quotations(serve, tmp_path):
    # The clock stands still, so that a slow machine cannot part a member's orders by a second.
    script = "pause\n" + "".join(
        f"symbol {name}\naway EAST {name} - 200@10.01\nsell S{name} BETA 500 {name} 10.02\n" for name in CASES
    )
    data = tmp_path / "data"
    server = serve(config="[venue.EAST]\n", script=script, data=data)
    for name, (orders, _) in CASES.items():
        with ExitStack() as stack:
            for venue, qty, price in orders:
                client = stack.enter_context(Client(server.fix_port, "FIX.4.4", name, venue))
                client.logon()
                client.send("D", f"11=A1|21=1|55={name}|54=1|60={stamp()}|38={qty}|40=2|44={price}|18=f")
                client.expect("8", {150: "0"})

    found = {each.party: each for each in audit(read_events(data))}
    assert found.keys() == {name for name, (_, text) in CASES.items() if text}
    for name, violation in found.items():
        assert (violation.kind, violation.orders) == ("iso-sweep", (f"{name}/A1",))
        assert CASES[name][1] in violation.text

    server.kill()
    assert intermarket("audit", data).returncode == 1
    assert [story.venue for story in explain(read_events(data), "FIRST/A1")] == ["EAST", "IMKT"]
    assert len(explain(read_events(data), "A1")) == 10
    bought = [row[2] for row in REPORTS["clearing"].rows(read_events(data)) if row[4] == "buy"]
    assert bought == ["FIRST", "LATER", "NONE", "SHORT", "LOW"]


@pytest.mark.parametrize(
    ("before", "after", "is_excused"),
    [
        ("", "buy W A 200 XYZ 10.01 iso venue=EAST", True),
        ("", "wait 1s; buy W A 200 XYZ 10.01 iso venue=EAST", True),
        ("", "wait 1001ms; buy W A 200 XYZ 10.01 iso venue=EAST", False),
        ("", "buy W A 200 XYZ 10.01 ioc venue=EAST", False),
        ("", "buy W OTHER 200 XYZ 10.01 iso venue=EAST", False),
        ("away EAST XYZ - 200@10.05; wait 1s; away EAST XYZ - 200@10.01; wait 99ms", "", True),
        ("away EAST XYZ - 200@10.05; wait 1s; away EAST XYZ - 200@10.01; wait 100ms", "", False),
        ("away EAST XYZ - 200@10.02", "", True),
    ],
)
def test_what_counts_as_a_sweep(before, after, is_excused, tmp_path):
    market = "symbol XYZ; sell S1 B 100 XYZ 10.02; away EAST XYZ - 200@10.01"
    found = violations(record(f"{market}; {before}; buy B1 A 100 XYZ 10.02 iso; {after}"), tmp_path)
    assert [each.orders for each in found] == ([] if is_excused else [("B1",)])


@pytest.mark.parametrize(("state", "is_excused"), [("", False), ("non-firm XYZ", True)])
def test_a_non_firm_market_need_not_be_swept(state, is_excused, tmp_path):
    market = "symbol XYZ rulebook=stoc; sell S1 B 100 XYZ 10.00; away EAST XYZ - 200@10.01"
    found = violations(record(f"{market}; {state}; buy B1 A 100 XYZ 10.01 iso venue=EAST"), tmp_path)
    assert [each.kind for each in found] == ([] if is_excused else ["iso-sweep"])
