import pytest

from intermarket.journal.database import JournalError
from intermarket.journal.history import read_history
from tests.intermarket.journal.markets import TRADES, change, run


def test_the_history_has_every_event_once(tmp_path, frequent_snapshots):
    run(tmp_path, TRADES)
    run(tmp_path, "sell LAST B 100 XYZ 10.01")
    trades = [event.values for event in read_history(tmp_path) if event.name == "trade"]
    assert [trade["id"] for trade in trades] == [f"T{n}" for n in range(1, 22)]
    assert (trades[-1]["buy"], trades[-1]["price"]) == ("B10", 10_010_000)


@pytest.mark.parametrize(("keep_days", "kept"), [(0, ["G", "D0", "D1", "D2", "D3"]), (1, ["D2", "D3"])])
def test_past_days_are_kept_unless_there_is_a_retention(tmp_path, keep_days, kept):
    days = "wait 24h\n".join(f"buy D{n} A 100 XYZ 10\n" for n in range(4))
    run(tmp_path, "symbol XYZ\nbuy G A 100 XYZ 9 gtc\n" + days, keep_days=keep_days)
    assert [event.values["order"] for event in read_history(tmp_path) if event.name == "accepted"] == kept
    names = [event.name for event in read_history(tmp_path)]
    assert (names[0], names.count("listed"), names.count("pruned")) == ("start", 1, keep_days)
    assert run(tmp_path, "expect order G status=open").market.home.orders.keys() == {"G", "D3"}


@pytest.mark.parametrize(("table", "column"), [("event_keys", "keys"), ("kept", "events")])
def test_a_history_with_a_damaged_table_is_refused(tmp_path, table, column):
    run(tmp_path, "symbol XYZ\nwait 24h\nwait 24h", keep_days=1)
    change(tmp_path, f"UPDATE {table} SET {column} = x'7b00'")
    with pytest.raises(JournalError, match=f"the table {table} cannot be read"):
        list(read_history(tmp_path))


def test_a_directory_that_the_reader_may_not_write_is_read(tmp_path, monkeypatch):
    run(tmp_path, TRADES)
    before = sorted(tmp_path.iterdir())
    monkeypatch.setattr("os.access", lambda *_: False)  # root may write anywhere
    history = read_history(tmp_path)
    assert next(history).name == "start"
    assert sorted(tmp_path.iterdir()) == before
    assert sum(event.name == "trade" for event in history) == 20
