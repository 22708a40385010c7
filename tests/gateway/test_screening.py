import pytest

from tests.gateway.rig import Rig, order
from tests.support.fixwire import frame, stamp


def test_a_message_without_a_number_ends_the_session(rig):
    client = rig.logged_on()
    client.send_raw(frame("FIX.4.4", f"35=0|49=ALPHA|56=IMKT|52={stamp()}|"))
    assert "MsgSeqNum (34)" in client.expect("5")[58]
    client.expect_close()


@pytest.mark.parametrize("header", [{49: "BETA"}, {56: "EAST"}, {52: "20010101-00:00:00"}])
def test_a_compiled_shape_is_still_checked_for_sender_and_time(rig, header):
    client = rig.logged_on()
    for _ in range(40):
        client.send("D", order())
    client.drain()
    client.send("D", order(), header=header)
    assert [message.type for message in client.drain()] == ["3", "5"]
    assert len(rig.application.messages) == 40


def test_a_skew_of_zero_accepts_any_time():
    client = Rig(max_clock_skew=0).logged_on()
    client.send("D", order(), header={52: "20010101-00:00:00"})
    client.expect("8")
