from tests.support.control import market_of
from tests.support.fixwire import Client, stamp

CONFIG = '[symbol.XYZ]\n[fix]\nreset-on-logon = true\n[member.CLEARED]\ntrouble = "reject=5"\n'


def rejects(server, member, *ids):
    """Whether each of these orders is rejected."""
    with Client(server.fix_port, sender=member) as client:
        client.logon()
        for id in ids:
            client.send("D", {11: id, 55: "XYZ", 54: 1, 38: 100, 40: 2, 44: 10, 60: stamp()})
        return [report[150] == "8" for report in client.sync()]


def test_what_is_left_of_a_trouble_survives_a_crash_unless_the_key_has_changed(serve, tmp_path):
    server = serve(CONFIG, data=tmp_path / "data")
    market_of(server).script("trouble PLAIN reject=2\ntrouble CLEARED clear\ntrouble CHANGED reject=9")
    assert rejects(server, "PLAIN", 1) == [True]
    server.kill()
    server = serve(CONFIG + '[member.CHANGED]\ntrouble = "reject=1"\n', data=tmp_path / "data")
    assert rejects(server, "PLAIN", 2, 3) == [True, False]
    assert rejects(server, "CLEARED", 1) == [False]
    assert rejects(server, "CHANGED", 1, 2) == [True, False]
