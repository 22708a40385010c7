import pytest

from intermarket.journal.database import JournalError
from tests.intermarket.journal.markets import change, market_in, run


def test_sent_messages_are_found_across_snapshots_restarts_and_resets(tmp_path, frequent_snapshots):
    def send(stage, first, last):
        for seq in range(first, last + 1):
            stage.journal.sessions.save("other", 1, seq + 1, seq, b"?")
            stage.journal.sessions.save("ours", 7, seq + 1, seq, b"<%d>" % seq)
            stage.journal.commit()

    with market_in(tmp_path) as stage:
        send(stage, 1, 50)
    with market_in(tmp_path) as stage:
        sessions = stage.journal.sessions
        assert sessions.numbers["ours"][:2] == [7, 51]
        assert sessions.fetch("ours", 3, 50) == b"".join(b"<%d>" % seq for seq in range(3, 51))
        sessions.reset("ours")
        send(stage, 2, 3)
    with market_in(tmp_path) as stage:
        assert stage.journal.sessions.fetch("ours", 1, 50) == b"<2><3>"


def test_a_damaged_index_of_sent_messages_is_refused(tmp_path):
    run(tmp_path, "symbol XYZ")
    change(tmp_path, "INSERT INTO sent VALUES ('ours', 0, 1, 1, 1, x'7b00')")
    with market_in(tmp_path) as stage:
        stage.journal.sessions.save("ours", 1, 2, 2, b"")
        stage.journal.commit()
        with pytest.raises(JournalError, match="the table sent cannot be read"):
            stage.journal.sessions.fetch("ours", 1, 1)
