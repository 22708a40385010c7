import json
import signal
import socket
import ssl
import subprocess
import threading
from contextlib import ExitStack, closing, suppress

import pytest

from intermarket.journal.bodies import unpacked
from intermarket.journal.database import open_to_read
from tests.intermarket.server.member import Member, order
from tests.support.fixwire import Client
from tests.support.servers import intermarket

CONFIG = "[symbol.XYZ]\n"
PORTS = ("--fix-port", 0, "--http-port", 0)


def refusal(folder, *args):
    done = intermarket("serve", *args, cwd=folder)
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1), done.stderr
    return done.stderr


def test_the_default_market_routes_and_lists_any_symbol_and_comes_back(serve):
    server = serve(data="data")
    member = Member(server.fix_port)
    member.send_order(order("A", "buy", 100, "123.45", "NEWCO"))
    member.sync()
    server.kill()
    server.start()
    member.recover(server.fix_port)
    member.send_order(order("B", "sell", 200, "100.00", "NEWCO"))
    while len(member.reports("F")) < 3:
        member.read()
    assert [(fill[11], fill[30]) for fill in member.reports("F")] == [
        ("B", "IMKT"),
        ("A", "IMKT"),
        ("B", "EAST"),
    ]


@pytest.mark.parametrize("flag", ["--fix-port", "--http-port"])
def test_a_port_in_use_is_one_line(tmp_path, flag):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert f"127.0.0.1:{port}: the port is already in use" in refusal(tmp_path, *PORTS, flag, port)


def test_bad_input_is_refused_before_any_data_is_touched(tmp_path):
    (tmp_path / "a.scn").write_text("symbol XYZ\nbuy B1\n")
    assert "a.scn:2: MEMBER is missing" in refusal(tmp_path, "--script", "a.scn", "--data", "data")
    assert not (tmp_path / "data").exists()


@pytest.mark.parametrize(
    ("config", "cause"),
    [(CONFIG, 'members = "listed"'), ('[fix]\nmembers = "listed"\n[member.ALPHA]\n', "ALPHA has none")],
)
def test_beyond_loopback_needs_listed_members_with_passwords(tmp_path, config, cause):
    (tmp_path / "market.toml").write_text(config)
    text = refusal(tmp_path, "market.toml", "--host", "0.0.0.0", *PORTS)
    assert cause in text
    assert "--insecure" in text


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGINT])
def test_a_signal_logs_clients_out_and_stops_cleanly(serve, number):
    server = serve(CONFIG, data="data")
    with Client(server.fix_port) as client:
        client.logon()
        assert "another server is using" in refusal(server.folder, "--data", "data", *PORTS)
        server.process.send_signal(number)
        client.expect("5")
        client.send("5")
        assert server.process.wait(60) == 0
        server.start()
        client.connect(server.fix_port)
        assert client.logon(reset=False).seq == 3
        assert client.sync() == []


def test_a_script_plays_as_in_run_and_a_failed_expect_is_only_logged(serve):
    script = (
        "symbol XYZ\nvenue EAST latency=20ms\naway EAST XYZ - 200@10.01\nbuy B1 BETA 500 XYZ 10.01\n"
        "wait 39ms\nexpect no fill\nexpect no routed\nwait 1ms\nexpect order B1 filled=200\n"
    )
    server = serve(script=script, data="data")
    server.wait_for("script finished")
    logged = [json.loads(line) for line in server.log.splitlines() if line.startswith("{")]
    assert [entry["place"] for entry in logged if entry["event"] == "expect failed"] == ["market.scn:7"]
    with Client(server.fix_port) as client:
        client.logon()
        client.send("D", order("S1", "sell", 300, "10.01"))
        assert client.sync()[-1][14] == "300"
    assert server.stop() == 0
    assert "give --fresh" in refusal(server.folder, *server.args)
    server.args.append("--fresh")
    server.start()
    assert len(list(server.folder.glob("data/earlier-*/journal.sqlite"))) == 1


def test_the_day_rolls_at_midnight(serve):
    server = serve(
        "[fix]\nreset-daily = true\n", "start 2026-03-06 15:59:00\nsymbol XYZ\npause\n", data="data"
    )
    with Client(server.fix_port) as client:
        client.logon()
        client.send("D", order("DAY", "buy", 100, "10.01"))
        client.send("D", order("GTC", "buy", 100, "10.00", more="59=1"))
        assert len(client.sync()) == 2
        server.kill()
        script = "pause\nat 2026-03-09 10:00:00\nopen XYZ\nexpect cancelled order=ALPHA/DAY reason=expired"
        (server.folder / "later.scn").write_text(script)
        server.args[-1] = "later.scn"
        server.start()
        server.wait_for('"failed": 0')
        server.kill()
        del server.args[-2:]
        server.start()
        client.connect(server.fix_port)
        client.next_out = 1
        assert client.logon(reset=False).seq == 1
        client.send("D", order("DAY", "sell", 200, "10.00"))
        assert [(report[11], report[150]) for report in client.sync()] == [
            ("DAY", "0"),
            ("DAY", "F"),
            ("GTC", "F"),
        ]


def test_tls_and_a_password_that_is_never_written(serve, tmp_path):
    make = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=localhost"
    subprocess.run(
        [*make.split(), "-keyout", "k.pem", "-out", "c.pem"], cwd=tmp_path, check=True, capture_output=True
    )
    (tmp_path / "secret").write_text("correct-horse\n")
    config = (
        '[fix]\nmembers = "listed"\nmessage-log = "logs"\n'
        'tls-certificate = "../c.pem"\ntls-key = "../k.pem"\n'
        '[member.ALPHA]\npassword-file = "../secret"\n'
    )
    server = serve(config, data="data")
    trust = ssl.create_default_context(cafile=tmp_path / "c.pem")
    with Client(server.fix_port, ssl=trust) as client:
        client.send_logon(password="correct-horsey")
        client.expect("5")
        client.connect()
        client.logon(password="correct-horse")
        client.logout()
    server.stop()
    written = [path for path in server.folder.rglob("*") if path.is_file()]
    assert any(path.parent.name == "logs" for path in written)
    with closing(open_to_read(server.folder / "data")) as journal:
        batches = b"".join(
            unpacked("", "", *row) for row in journal.execute("SELECT checksum, body FROM batches")
        )
    assert b"ALPHA" in batches
    assert b"horse" not in batches
    assert [path for path in written if b"horse" in path.read_bytes()] == []


def test_a_third_client_trades_beside_one_that_never_reads_and_one_that_floods(serve):
    server = serve(CONFIG + "[limits]\nqueued-output = 100000\n", data="data")
    done = threading.Event()

    def flood(name, reads):
        with Client(server.fix_port, sender=name) as client, suppress(OSError):
            client.socket.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 2**20 if reads else 4096)
            client.logon()
            while not done.is_set():
                client.send_raw(b"".join(client.encode("1", "112=" + "x" * 2000) for _ in range(50)))
                with suppress(BlockingIOError, TimeoutError):
                    while reads and client.socket.recv(2**20, socket.MSG_DONTWAIT)[2**19 :]:
                        pass
        ended.append(name)

    ended = []
    floods = [threading.Thread(target=flood, args=args) for args in (("DEAF", False), ("LOUD", True))]
    member, trades = Member(server.fix_port), 0
    try:
        for thread in floods:
            thread.start()
        while "DEAF" not in ended or trades < 10:
            trades += 1
            member.send_order(order(f"B{trades}", "buy", 100, "10.00"))
            member.send_order(order(f"S{trades}", "sell", 100, "10.00"))
            member.sync()
            assert trades < 100_000
    finally:
        done.set()
        for thread in floods:
            thread.join()
    assert len(member.reports("F")) == 2 * trades


def test_500_clients_trade_at_once(serve):
    server = serve(CONFIG, data="data")
    with ExitStack() as stack:
        clients = [stack.enter_context(Client(server.fix_port, sender=f"M{n}")) for n in range(500)]
        for number, client in enumerate(clients):
            client.send_logon()
            client.send("D", order("A", "buy" if number % 2 else "sell", 100, "10.00"))
        for client in clients:
            client.expect("A")
            client.expect("8", "150=0")
            client.expect("8", "150=F|39=2")
