import pytest

from gateway.masking import mask
from tests.gateway.rig import PASSWORD, Rig, order
from tests.support.fixwire import cut, frame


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
