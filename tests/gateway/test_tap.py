from tests.gateway.rig import order
from tests.support.fixwire import cut


def test_the_ring_is_off_until_asked_for_and_is_bounded(rig):
    client = rig.logged_on()
    tap = rig.tap
    assert tap.recent(client.session) == []
    tap.keep_recent(3)
    for _ in range(30):
        client.send_raw(client.encode("D", order("A")) + client.encode("D", order("B")))
    recent = [(way, cut(bytearray(text.encode()))[11]) for _, way, text in tap.recent(client.session)]
    assert recent == [("in", "B"), ("out", "A"), ("out", "B")]
