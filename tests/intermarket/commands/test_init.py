from tests.support.servers import intermarket


def test_init_copies_what_runs_and_overwrites_nothing(tmp_path):
    mine = tmp_path / "scenarios" / "core" / "price-time.scn"
    mine.parent.mkdir(parents=True)
    mine.write_text("mine")
    (tmp_path / "exchange.py").write_text("raise SystemExit('the wrong exchange')")
    assert "Left as they were: scenarios/core/price-time.scn." in intermarket("init", cwd=tmp_path).stdout
    assert mine.read_text() == "mine"
    assert "[symbol.XYZ]" in (tmp_path / "intermarket.toml").read_text()
    assert intermarket("run", "scenarios/core/sweep-then-trade.scn", cwd=tmp_path).returncode == 0
    assert intermarket("init", mine).returncode == 2
