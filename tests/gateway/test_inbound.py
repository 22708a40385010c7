from tests.gateway.rig import Rig, order
from tests.support.fixwire import stamp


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


def test_a_gap_fill_may_not_stand_still(rig):
    client = rig.logged_on()
    client.send("4", "123=Y|36=2")
    client.expect("3", "371=36|373=5")
    assert client.sync() == []


def test_rejects_are_never_answered(rig, begin):
    client = rig.logged_on(begin)
    client.send("3", "45=1|58=no")
    client.send("j", "45=1|372=8|380=0")
    assert client.sync() == []
    assert [what for what, _ in rig.application.notices] == ["reject received"] * 2
