from tests.intermarket.reports.days import OPTIONS


def test_early_endings(report):
    script = OPTIONS + "buy B1 R 10 C50 market; wait 1s; buy B2 R 10 C50 market; sell S1 PEST 5 C50 market"
    assert report("early-endings", script) == ["10:00:01.000000,PEST,A2,sal,C50,B2,marketable-order"]
