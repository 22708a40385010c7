import pytest

from tests.gateway.rig import PASSWORD, order, report
from tests.support.fixwire import frame, stamp


@pytest.mark.parametrize("version", ["FIX.4.4", "FIXT.1.1"])
def test_next_expected_number_brings_a_resend_unasked(rig, version):
    client = rig.logged_on(version)
    client.close()
    report(client.session, "AWAY")
    client.connect()
    client.send_logon("789=4", reset=False)
    assert "our next message is 3" in client.expect("5")[58]
    client.connect()
    # The refused Logon left a gap, which is theirs to fill.
    assert client.logon("789=2", reset=False)[789] == "2"
    assert [(m.type, m.seq, m.get(36)) for m in client.drain()] == [("8", 2, None), ("4", 3, "4")]
    client.send("4", "123=Y|36=4", seq=2, header=f"43=Y|122={stamp()}")
    assert client.sync() == []


@pytest.mark.parametrize(
    ("body", "cure"),
    [
        ("98=1|108=30|1137=9", "must be 0"),
        ("98=0|108=-1|1137=9", "0 (none) to 86400"),
        ("98=0|108=30|1137=7", "it must be 9"),
        ("98=0|1137=9", "HeartBtInt (108) is missing"),
    ],
)
def test_a_bad_logon_is_told_the_cure(rig, body, cure):
    client = rig.client("FIXT.1.1")
    client.send("A", body)
    assert cure in client.expect("5")[58]
    assert cure in rig.application.notices[0][1]
    assert rig.sessions == {}


def test_a_reset_in_mid_session_needs_the_password_again(rig, begin):
    client = rig.logged_on(begin, "LOCKED", password=PASSWORD)
    client.sync()
    assert client.logon(password=PASSWORD).seq == 1
    client.send_logon()
    client.expect("5", "34=2|58=wrong password")


def test_a_stranger_is_told_why(served):
    client = served.client("FIX.4.3")
    client.send_logon()
    assert "FIX.4.2, FIX.4.4 or FIXT.1.1" in client.expect("5", "8=FIX.4.3|56=ALPHA")[58]
    client.connect()
    client.send_raw(frame("FIX.4.4", "35=A|49=A|56=B|")[:-4] + b"999\x01")
    assert "CheckSum" in client.expect("5")[58]
    client.connect()
    client.send_raw(b"GET / HTTP/1.1\r\n\r\n")
    client.expect_close()


def test_a_reset_in_mid_session_forgets_the_gap(rig):
    client = rig.logged_on()
    client.send("D", order("BEFORE"), seq=3)
    client.expect("2")
    client.logon()
    for name in "AB":
        client.send("D", order(name))
    rig.wait(11)
    assert [(message.type, message[11]) for message in client.drain()] == [("8", "A"), ("8", "B")]
