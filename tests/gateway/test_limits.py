from tests.gateway.rig import Rig, order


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
