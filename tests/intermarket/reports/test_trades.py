from tests.intermarket.reports.days import DAY


def test_clearing_applies_corrections_and_names_no_contra(report):
    assert report("clearing", DAY) == [
        "10:00:00.000000,ALPHA,B1,buy,XYZ,100,10.00,1000.00,IMKT,T1,stands",
        "10:00:00.000000,BETA,S1,sell,XYZ,100,10.00,1000.00,IMKT,T1,stands",
        "10:00:00.000000,ALPHA,B1,buy,XYZ,100,10.01,1001.00,IMKT,T2,stands",
        "10:00:00.000000,ALPHA,S2,sell,XYZ,100,10.01,1001.00,IMKT,T2,stands",
        "10:00:00.000000,ALPHA,B1,buy,XYZ,50,10.50,525.00,IMKT,T3,adjusted",
        "10:00:00.000000,BETA,S3,sell,XYZ,50,10.50,525.00,IMKT,T3,adjusted",
        "10:00:00.002000,ALPHA,B1,buy,XYZ,100,10.02,1002.00,EAST,,stands",
    ]


def test_self_trades(report):
    assert report("self-trades", DAY) == ["10:00:00.000000,ALPHA,B1,S2,XYZ,100,10.01,1001.00,T2"]


def test_totals_by_contra_party_for_each_day(report):
    script = (
        DAY + "sell S4 BETA 100 XYZ 9.00 gtc; at 2006-10-03 10:00:00; open XYZ; buy B1X GAMMA 100 XYZ 9.00"
    )
    assert report("contra-totals", script) == [
        "ALPHA,ALPHA,1001.00,1001.00,2002.00",
        "ALPHA,BETA,1525.00,0.00,1525.00",
        "BETA,ALPHA,0.00,1525.00,1525.00",
        "2006-10-03,BETA,GAMMA,0.00,900.00,900.00",
        "2006-10-03,GAMMA,BETA,900.00,0.00,900.00",
    ]
