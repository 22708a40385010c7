import pytest

from gateway.masking import mask
from tests.gateway.rig import PASSWORD, Rig, order
from tests.support.fixwire import cut, frame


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


def test_a_password_is_shown_nowhere(tmp_path, begin):
    rig = Rig(log_folder=tmp_path)
    rig.tap.keep_recent(100)
    client = rig.logged_on(begin, "LOCKED", password=PASSWORD)
    session = client.session
    for _ in range(40):
        client.send("D", order(extra=f"554={PASSWORD}"))
    client.send("BE", f"923=1|924=3|553=U|554={PASSWORD}|925={PASSWORD}")
    logon = client.encode("A", f"98=0|108=30|554={PASSWORD}", seq=1)
    attempts = [logon, logon[:-4] + b"999\x01", logon.replace(b"\x01", b"|")]
    attempts += [logon.replace(b"\x01", b"\\x01"), logon.replace(b"554=", b"0554=")]
    attempts += [client.encode("A", [(554, f"x\x01{PASSWORD}")]), client.encode("A", f"95=2|96={PASSWORD}")]
    client.send_raw(b"".join(attempts[1:]))
    answers = client.drain()
    for raw in attempts:
        stranger = rig.client()
        stranger.send_raw(raw)
        answers += stranger.drain()
    rig.wait(0.1)
    logs = {path.name: path.read_text() for path in tmp_path.iterdir()}
    assert sorted(logs) == ["LOCKED.messages.log", "refused.log"]
    assert all("=***" in text for text in logs.values())
    assert PASSWORD not in repr([logs, answers, rig.application.notices, rig.tap.recent(session)])


@pytest.mark.parametrize(
    ("body", "masked"),
    [("554=ab|925=cd|58=x|", "554=***|925=***|58=x|"), ("95=6|96=a|58=b|141=Y|", "95=3|96=***|141=Y|")],
)
def test_a_masked_message_is_still_a_message(body, masked):
    text = mask(frame("FIX.4.4", f"35=A|34=1|{body}").decode())
    assert cut(bytearray(text.encode())).raw == frame("FIX.4.4", f"35=A|34=1|{masked}")


def test_the_ring_is_off_until_asked_for_and_is_bounded(rig):
    client = rig.logged_on()
    tap = rig.tap
    assert tap.recent(client.session) == []
    tap.keep_recent(3)
    for _ in range(30):
        client.send_raw(client.encode("D", order("A")) + client.encode("D", order("B")))
    recent = [(way, cut(bytearray(text.encode()))[11]) for _, way, text in tap.recent(client.session)]
    assert recent == [("in", "B"), ("out", "A"), ("out", "B")]


def test_a_log_that_cannot_be_written_is_reported_once_and_trading_goes_on(tmp_path):
    (tmp_path / "file").touch()
    rig = Rig(log_folder=tmp_path / "file" / "logs")
    client = rig.logged_on()
    for _ in range(2):
        rig.wait(0.1)
        client.send("D", order())
        client.expect("8")
    assert [what for what, _ in rig.application.notices] == ["message log failed"]
