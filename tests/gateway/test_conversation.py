"""A connection's states, with timers that the tests move."""

from tests.gateway.rig import order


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
