import pytest

from intermarket.journal.database import FILE_NAME, JournalError
from tests.intermarket.journal.markets import TRADES, change, run


@pytest.mark.parametrize(
    ("statement", "cause"),
    [
        ("PRAGMA user_version = 2", "has format 2, and this release reads up to format 1"),
        ("PRAGMA application_id = 7", "not an Intermarket journal"),
        ("UPDATE snapshot SET body = CAST(substr(body, 2) AS BLOB)", "checksum"),
        ("UPDATE finished SET body = x'5b5d'", "checksum"),
        ("UPDATE batches SET body = 'text'", "checksum"),
        ("DELETE FROM finished WHERE part = 1", "snapshot is missing"),
        ("DELETE FROM snapshot WHERE part = 0", "snapshot is missing"),
        ("DELETE FROM batches WHERE batch = (SELECT max(batch) FROM batches)", "were acknowledged"),
        ("DROP TABLE snapshot", "damaged"),
    ],
)
def test_a_journal_that_is_not_whole_is_refused(tmp_path, frequent_snapshots, monkeypatch, statement, cause):
    run(tmp_path, TRADES)
    monkeypatch.undo()
    run(tmp_path, "cancel B19\ncancel B18")
    change(tmp_path, statement)
    with pytest.raises(JournalError, match=cause):
        run(tmp_path, "")


@pytest.mark.parametrize(
    "spoil", [lambda data: b"", lambda data: data[:-8192], lambda data: b"x" * 99 + data[99:]]
)
def test_a_damaged_file_is_refused_and_fresh_keeps_it(tmp_path, spoil):
    run(tmp_path, TRADES)
    spoiled = spoil((tmp_path / FILE_NAME).read_bytes())
    (tmp_path / FILE_NAME).write_bytes(spoiled)
    with pytest.raises(JournalError, match="damaged"):
        run(tmp_path, "")
    assert run(tmp_path, "symbol ABC", fresh=True).market.home.listings.keys() == {"ABC"}
    (kept,) = tmp_path.glob(f"earlier-*/{FILE_NAME}")
    assert kept.read_bytes().startswith(spoiled)


def test_a_damaged_lock_is_not_blamed_on_the_journal(tmp_path):
    run(tmp_path, "symbol XYZ")
    (tmp_path / "lock").write_text("not SQLite " * 20)
    with pytest.raises(JournalError, match=r"lock: .* delete it"):
        run(tmp_path, "")
    (tmp_path / "lock").unlink()
    assert run(tmp_path, "").market.home.listings.keys() == {"XYZ"}
