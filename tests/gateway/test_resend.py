import pytest

from gateway.store import MemoryStore
from tests.gateway.rig import Rig, order, report


@pytest.mark.parametrize(("fields", "tag"), [("7=0|16=0", 7), ("7=9|16=0", 7), ("7=2|16=1", 16)])
def test_a_resend_of_nothing_is_rejected(rig, fields, tag):
    client = rig.logged_on()
    client.sync()
    client.send("2", fields)
    client.expect("3", {371: tag, 373: 5})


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
