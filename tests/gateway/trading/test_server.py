"""Through `intermarket serve`, in a process of its own."""

import pytest

from tests.gateway.trading.floor import QuickFixTrader, Trader
from tests.support.fixwire import VERSIONS
from tests.support.servers import Server


def test_quickfix_trades_on_a_market_that_routes(serve, tmp_path):
    pytest.importorskip("quickfix")
    script = "".join(
        f"symbol S{n}\naway EAST S{n} 100@9.98 200@10.01\nsell O{n} BETA 300 S{n} 10.02\n" for n in range(3)
    )
    server = serve(script=script)
    for n, version in enumerate(VERSIONS):
        symbol = f"S{n}"
        with QuickFixTrader(tmp_path, server.fix_port, version, f"FIRM{n}") as client:
            client.rest("A", 1, 600, "10.02", symbol=symbol)
            client.fill("11=A|30=IMKT|32=300|31=10.02|39=1")
            client.fill("11=A|30=EAST|32=200|31=10.01|39=1|151=100")
            client.replace("B", "A", 1, 700, "10.00", f"55={symbol}")
            client.expect("8", "11=B|41=A|150=5|151=200|14=500")
            client.cancel("C", "B", symbol=symbol)
            client.expect("8", "11=C|41=B|150=4|151=0")
            client.cancel("D", "B", symbol=symbol)
            client.expect("9", "11=D|102=0|39=4")
            assert client.sync() == []
    assert "message rejected" not in server.log


CONFIG = """
[symbol.XYZ]
[member.ALPHA]
password-env = "ALPHA_SECRET"
[member.COPY]
drop-copy = ["ALPHA"]
[member.FLIGHTY]
cancel-on-disconnect = true
"""


def test_what_members_were_told_survives_a_kill(tmp_path):
    version = "FIX.4.4"

    def logon(member, **options):
        client = clients.get(member)
        if client is None:
            client = clients[member] = Trader(server.fix_port, version, member)
        else:
            client.connect(server.fix_port)
        client.logon(**options)
        return client

    clients = {}
    script = "venue EAST latency=1h\naway EAST XYZ - 100@10.50\nbuy SCRIPTED BETA 100 XYZ 5.00"
    with Server(tmp_path, CONFIG, script, data="data", env={"ALPHA_SECRET": "sesame"}) as server:
        logon("COPY").logout()
        alpha = logon("ALPHA", password="sesame")
        alpha.rest("AWAY", 1, 300, "10.50")
        alpha.cancel("AWAY2", "AWAY")
        alpha.expect("8", "150=6")
        alpha.rest("A", 1, 300, "10.00", "1=ACCT|59=1")
        alpha.replace("B", "A", 1, 200, "10.00", "1=ACCT|59=1")
        replaced = alpha.expect("8", "150=5")
        alpha.order("R", 1, 100, "10.001")
        alpha.expect("8", "150=8")
        logon("FLIGHTY").rest("F", 1, 100, "10.01")

        server.kill()
        server.args = server.args[: server.args.index("--script")]
        server.start()

        alpha = logon("ALPHA", password="sesame", reset=False)
        for used in ("A", "B", "R", "AWAY2"):
            alpha.order(used, 1, 100, "9.00")
            alpha.expect("8", "103=6")
        alpha.send("H", "11=AWAY|55=XYZ|54=1")
        alpha.expect("8", "39=6|151=300")
        beta = logon("BETA")
        beta.send("AF", "584=M|585=7")
        beta.expect("8", "11=SCRIPTED|911=1")
        beta.rest("S", 2, 50, "10.00")
        fill = alpha.fill(f"37={replaced[37]}|11=B|1=ACCT|59=1|31=10.00|151=150")
        alpha.cancel("C", "B")
        assert alpha.expect("8", "150=4|41=B|14=50")[17] != replaced[17]
        copy = logon("COPY", reset=False)
        copy.send("2", "7=1|16=0")
        assert fill[17] in [each.get(17) for each in copy.sync()]
        for client in clients.values():
            client.close()
    stored = b"".join(path.read_bytes() for path in (tmp_path / "data").rglob("*") if path.is_file())
    assert b"ACCT" in stored
    assert b"sesame" not in stored + server.log.encode()
