import os

from gateway.messagelog import FULL_SIZE, OLD_FILES, MessageLog
from tests.gateway.rig import Rig, order


def test_the_log_has_both_directions_and_stays_in_its_folder(tmp_path):
    rig = Rig(log_folder=tmp_path / "logs")
    client = rig.logged_on(sender="../up")
    client.send("D", order(extra="58=two\nlines"))
    rig.wait(0.1)
    (log,) = [path for path in tmp_path.rglob("*") if path.is_file()]
    assert log == tmp_path / "logs" / "%2E%2E%2Fup.messages.log"
    assert [line.split("\x01")[2] for line in log.read_text().splitlines()] == [
        "35=A",
        "35=A",
        "35=D",
        "35=8",
    ]


def test_a_log_that_cannot_be_written_is_reported_once_and_trading_goes_on(tmp_path):
    (tmp_path / "file").touch()
    rig = Rig(log_folder=tmp_path / "file" / "logs")
    client = rig.logged_on()
    for _ in range(2):
        rig.wait(0.1)
        client.send("D", order())
        client.expect("8")
    assert [what for what, _ in rig.application.notices] == ["message log failed"]


def test_a_full_log_is_set_aside_and_the_oldest_is_deleted(tmp_path):
    log, path = MessageLog(tmp_path), tmp_path / "ALPHA.messages.log"
    for number in range(OLD_FILES + 2):
        path.write_text(f"{number}\n")
        os.truncate(path, FULL_SIZE - 1)  # sparse, so it costs no disk
        log.add("ALPHA", "then", ["the last straw"])
        assert log.write() == ""
    log.add("ALPHA", "now", ["new"])
    log.write()
    assert path.read_text() == "now : new\n"
    old = {}
    for each in tmp_path.glob("*.log.*"):
        with each.open() as file:
            old[int(each.suffix[1:])] = int(file.readline())
    assert old == {age: OLD_FILES + 2 - age for age in range(1, OLD_FILES + 1)}


def test_a_file_that_cannot_be_written_does_not_stop_the_others(tmp_path):
    (tmp_path / "ALPHA.messages.log").mkdir()
    log = MessageLog(tmp_path)
    for member in ("ALPHA", "BETA"):
        log.add(member, "now", ["message"])
    assert "cannot write ALPHA.messages.log" in log.write()
    assert (tmp_path / "BETA.messages.log").read_text() == "now : message\n"
