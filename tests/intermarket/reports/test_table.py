import pytest

from tests.intermarket.audit.recorded import record


@pytest.mark.parametrize("id", ["=1+1", "+1", "-1", "@SUM(A1)", " =1", "\t=1", "\r=1"])
def test_a_spreadsheet_runs_no_cell(id, report):
    events = record("symbol XYZ; sell S1 A 100 XYZ 10.00; buy B1 A 100 XYZ 10.00")
    for event in events:
        event.update({key: id for key, value in event.items() if value == "B1"})
    (line,) = report("self-trades", events)
    assert line.split(",")[2] in (f"'{id}", repr(id)[1:-1] if not id.isprintable() else None)
