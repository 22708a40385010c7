from tests.intermarket.reports.days import OPTIONS


def test_the_fee_statement_and_the_value_of_a_contract(report):
    script = OPTIONS + "buy B1 R 10 C50 market ioc; buy B2 R 4 C50 market ioc; bust T1"
    assert report("fees", script) == [
        "10:00:00.000000,MM1,marketing,T1,C50,10,6.50,6.50",
        "10:00:00.000000,MM1,marketing,T2,C50,4,2.60,9.10",
        "10:00:00.000000,MM1,marketing,T1,C50,-10,-6.50,2.60",
    ]
    assert report("contra-totals", script) == ["MM1,R,0.00,480.00,480.00", "R,MM1,480.00,0.00,480.00"]
