from tests.intermarket.replay.checks import check_taq, head_of


def test_the_nbbo_is_the_files_and_no_home_trade_goes_through(shared, tmp_path):
    quotes, trades = sorted((shared / "data/taq").glob("XXX_2018-01-02_*"))
    counts = check_taq(head_of(quotes, 15_001, tmp_path), head_of(trades, 3_000, tmp_path))
    assert counts["rows"] == 15_000
    assert counts["home trades"] > 10 and counts["routed executions"] > 40 and counts["after a sweep"]
