from tests.gateway.rig import order


def test_delay_holds_reports_and_keeps_their_order(rig, begin):
    client = rig.logged_on(begin)
    rig.trouble("ALPHA").delay = 2_000_000_000
    assert client.sync() == []
    client.send("D", order())
    client.send("1", "112=behind")
    rig.wait(1.9)
    assert client.drain() == []
    rig.wait(0.1)
    assert [message.type for message in client.drain()] == ["8", "0"]


def test_skipped_messages_come_by_resend(rig, begin):
    rig.trouble("ALPHA").skip = 2
    client = rig.logged_on(begin)
    client.send_raw(b"".join(client.encode("D", order(name)) for name in "ABC"))
    assert [(message.seq, message[11]) for message in client.drain()] == [(4, "C")]
    client.send("2", "7=2|16=3")
    assert [message[11] for message in client.drain()] == ["A", "B"]


def test_duplicates_are_marked(rig, begin):
    client = rig.logged_on(begin)
    rig.trouble("ALPHA").duplicate = 1
    client.send("D", order("A"))
    client.send("D", order("B"))
    assert [(m.seq, m.get(43)) for m in client.drain()] == [(2, None), (2, "Y"), (3, None)]


def test_silence_sends_nothing_and_loses_nothing(rig, begin):
    client = rig.logged_on(begin, heartbeat=10)
    other = rig.logged_on(begin, "BETA")
    rig.trouble("ALPHA").silent = True
    client.send("D", order())
    rig.wait(11)
    assert client.drain() == []
    assert other.sync() == []
    rig.trouble("ALPHA").clear()
    client.send("2", "7=2|16=0")
    assert [message.type for message in client.drain()] == ["8", "4"]


def test_a_drop_cuts_each_of_the_members_connections_once(rig):
    clients = [rig.logged_on("FIX.4.2"), rig.logged_on("FIX.4.4"), rig.logged_on(sender="BETA")]
    rig.trouble("ALPHA").drop = True
    rig.wait(0.1)
    assert [(client.closed, client.drain()) for client in clients] == [(True, []), (True, []), (False, [])]
    assert rig.application.events.count(("logout", "ALPHA")) == 2
    clients[0].connect()
    clients[0].logon(reset=False)
    rig.wait(1)
    assert not clients[0].closed


def test_a_throttle_rejects_the_excess(rig, begin):
    client = rig.logged_on(begin)
    rig.trouble("ALPHA").throttle = 1
    client.send("D", order("A"))
    client.send("D", order("B"))
    client.expect("8")
    assert "1 messages a second" in client.expect("j", "379=B|372=D")[58]
