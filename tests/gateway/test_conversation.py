"""The session protocol, with timers that the tests move."""

import pytest

from gateway.store import MemoryStore, Store
from tests.gateway.rig import PASSWORD, Rig, order, report
from tests.support.fixwire import frame, stamp


def test_a_silent_client_is_tested_and_then_logged_out(rig, begin):
    client = rig.logged_on(begin, heartbeat=10)
    seen = []
    for second in range(1, 30):
        rig.wait(1)
        seen += [(second, message.type) for message in client.drain()]
    assert seen == [(10, "0"), (12, "1"), (24, "5")]
    assert client.closed
    assert rig.application.events == [("logon", "ALPHA", True), ("logout", "ALPHA")]


def test_a_connection_must_log_on_in_time(rig):
    client = rig.client()
    client.send_raw(b"8=FIX.4.4\x019=70\x0135=A")
    rig.wait(9.9)
    assert not client.closed
    rig.wait(0.1)
    assert client.closed
    assert rig.application.notices == [("logon refused", "memory: no Logon came within 10 seconds")]


def test_our_logout_waits_for_theirs_and_takes_no_more_orders(rig, begin):
    client = rig.logged_on(begin)
    client.session.logout("bye\x01now")
    client.expect("5", "58=bye now")
    client.send("D", order())
    client.send("2", "7=1|16=0")
    client.expect("4", "36=3")
    rig.wait(1.9)
    assert not client.closed
    rig.wait(0.1)
    assert client.closed
    assert rig.application.messages == []
    client.connect()
    client.logon(reset=False)
    client.expect("2", "7=2")


def test_early_messages_wait_and_are_delivered_once_in_order(rig, begin):
    client = rig.logged_on(begin)
    for seq in (4, 5, 7):
        client.send("D", order(seq), seq=seq)
    assert [(message.type, message[7]) for message in client.drain()] == [("2", "2")]
    for seq in (2, 3, 4, 5):
        client.send("D", order(seq), seq=seq, header=f"43=Y|122={stamp(-1)}")
    assert [message.get(11) or message[7] for message in client.drain()] == ["2", "3", "4", "5", "6"]
    client.send("4", "123=Y|36=7", seq=6)
    client.expect("8", "11=7")


def test_an_unanswered_resend_request_is_made_again(rig):
    client = rig.logged_on()
    client.send("0", seq=5)
    client.expect("2", "7=2")
    rig.wait(10)
    client.expect("2", "7=2")


def test_messages_beyond_the_queue_are_asked_for_in_their_turn():
    client = Rig(max_queued_messages=2).logged_on()
    for seq in range(3, 7):
        client.send("D", order(seq), seq=seq)
    client.send("D", order(2), seq=2)
    assert [message.get(11) or f"from {message[7]}" for message in client.drain()] == [
        "from 2",
        "2",
        "3",
        "4",
        "from 5",
    ]


def test_an_early_faulty_message_is_rejected_in_its_turn(rig):
    client = rig.logged_on()
    client.send("D", order(extra="9999=1"), seq=3)
    client.expect("2")
    client.send("0", seq=2)
    client.expect("3", "45=3|371=9999")
    assert client.session.next_in == 4


@pytest.mark.parametrize("version", ["FIX.4.4", "FIXT.1.1"])
def test_next_expected_number_brings_a_resend_unasked(rig, version):
    client = rig.logged_on(version)
    client.close()
    report(client.session, "AWAY")
    client.connect()
    client.send_logon("789=4", reset=False)
    assert "our next message is 3" in client.expect("5")[58]
    client.connect()
    assert (
        client.logon("789=2", reset=False)[789] == "2"
    )  # the refused Logon left a gap, which is theirs to fill
    assert [(m.type, m.seq, m.get(36)) for m in client.drain()] == [("8", 2, None), ("4", 3, "4")]
    client.send("4", "123=Y|36=4", seq=2, header=f"43=Y|122={stamp()}")
    assert client.sync() == []


@pytest.mark.parametrize(("fields", "tag"), [("7=0|16=0", 7), ("7=9|16=0", 7), ("7=2|16=1", 16)])
def test_a_resend_of_nothing_is_rejected(rig, fields, tag):
    client = rig.logged_on()
    client.sync()
    client.send("2", fields)
    client.expect("3", {371: tag, 373: 5})


def test_a_gap_fill_may_not_stand_still(rig):
    client = rig.logged_on()
    client.send("4", "123=Y|36=2")
    client.expect("3", "371=36|373=5")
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


def test_rejects_are_never_answered(rig, begin):
    client = rig.logged_on(begin)
    client.send("3", "45=1|58=no")
    client.send("j", "45=1|372=8|380=0")
    assert client.sync() == []
    assert [what for what, _ in rig.application.notices] == ["reject received"] * 2


def test_market_data_is_gap_filled_between_reports(rig):
    client = rig.logged_on()
    report(client.session, "A")
    client.session.send_live("X", "262=M\x01")
    client.session.send_live("X", "262=M\x01")
    report(client.session, "B")
    assert [(message.type, message.seq) for message in client.drain()] == [
        ("8", 2),
        ("X", 3),
        ("X", 4),
        ("8", 5),
    ]
    client.send("2", "7=1|16=999999")
    assert [(m.seq, m.get(36) or m[11]) for m in client.drain()] == [(1, "2"), (2, "A"), (3, "5"), (5, "B")]


def test_what_the_store_has_let_go_is_gap_filled():
    client = Rig(store=MemoryStore(limit=2000)).logged_on()
    for number in range(30):
        client.send("D", order(number))
    client.drain()
    client.send("2", "7=1|16=0")
    fill, *reports = client.drain()
    assert (fill.type, fill.seq) == ("4", 1)
    assert [message.seq for message in reports] == list(range(int(fill[36]), 32))
    assert 5 < len(reports) < 15


def test_nothing_is_written_until_it_is_saved_and_committed():
    calls = []

    class Recorder(Store):
        def save(self, key, next_in, next_out, first_seq, frames):
            calls.append((key, next_in, next_out, first_seq, frames.count(b"\x0135=")))

        def reset(self, key):
            calls.append("reset")

    def commit():
        calls.append(f"commit with {len(client.buffer)} bytes written")
        if len(calls) > 4:
            raise OSError("disk full")

    client = Rig(Recorder(), commit).client()
    client.logon()
    with pytest.raises(OSError, match="disk full"):
        client.send_raw(client.encode("D", order()) + client.encode("D", order()))
    key = "FIX.4.4/ALPHA/IMKT"
    committed = "commit with 0 bytes written"
    assert calls == ["reset", (key, 2, 2, 2, 0), committed, (key, 4, 4, 2, 2), committed]
    assert not client.buffer


def test_limits_on_sessions_connections_and_rate():
    rig = Rig(max_sessions=1, max_connections=2, max_messages_per_second=2)
    client = rig.logged_on()
    second, third = rig.client(sender="BETA"), rig.client(sender="GAMMA")
    third.expect_close()
    second.send_logon()
    assert "limit of 1 sessions" in second.expect("5")[58]
    for name in "ABC":
        client.send("D", order(name))
    assert [(m.type, m.get(379)) for m in client.drain()] == [("8", None), ("8", None), ("j", "C")]
    rig.wait(1)
    client.send("D", order())
    client.expect("8")


def test_a_flood_of_faults_makes_a_bounded_number_of_notices(rig):
    client = rig.logged_on()
    client.send_raw(b"8=FIX!" * 1000)
    assert client.sync() == []
    assert len(rig.application.notices) == 101
