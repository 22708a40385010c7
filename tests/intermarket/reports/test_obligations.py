import pytest

from intermarket.simulation.scripts import script_for
from intermarket.simulation.trial import try_script
from tests.intermarket.audit.recorded import record


def test_makers_obligations(report):
    script = (
        "symbol XYZ rulebook=stoc dpm=MM1 makers=MM2; symbol ABC rulebook=stoc; rfq R1 A XYZ;"
        "quote Q1 MM1 XYZ 100@19.99 200@20.00; wait 30s; buy B1 A 200 XYZ 20.00; wait 10s;"
        "sell S1 MM1 100 ABC 20.00; buy B2 A 100 ABC 20.00"
    )
    assert report("obligations", script) == [
        "MM1,XYZ,responses,1,1,100,75,met",
        "MM1,XYZ,quoting,30,40,75,100,missed",
        "MM1,XYZ,openings,0,0,100,100,met",
        "MM1,,value,4000.00,6000.00,66,75,missed",
        "MM2,XYZ,responses,0,1,0,75,missed",
        "MM2,XYZ,quoting,0,40,0,0,met",
        "MM2,,value,0.00,0.00,100,75,met",
    ]


@pytest.mark.parametrize("seed", range(5))
def test_the_obligations_report_agrees_with_the_market(seed, report):
    lines = try_script([line for line in script_for(seed, "stoc") if line != "restart"]).lines
    events = record("\n".join([*lines, "obligations"]))
    told = [event for event in events if event["event"] == "obligation"]
    rows = [line.split(",")[-8:] for line in report("obligations", events)][-len(told) :]
    assert [[*row[:3], int(row[5])] for row in rows] == [
        [event["member"], event["symbol"] or "", event["kind"], event["percent"]] for event in told
    ]
