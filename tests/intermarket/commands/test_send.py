from tests.support.control import market_of
from tests.support.servers import intermarket


def test_send_prints_the_reports(server):
    market_of(server).script("away EAST ABC - 200@10.01")
    done = intermarket(
        "send", "buy", 200, "ABC", "10.01", "--id", "B1", "--wait", "1m", "--fix-port", server.fix_port
    )
    assert (done.returncode, done.stdout.splitlines()) == (
        0,
        [
            "accepted  B1  buy 200 ABC at 10.01",
            "filled    B1  200 at 10.01 on EAST  (200 of 200 done, average 10.01)",
        ],
    )
    resting = intermarket("send", "SELL", 100, "ABC", "11", "--wait", 0, "--fix-port", server.fix_port)
    assert (resting.returncode, "100 left" in resting.stdout) == (0, True)
    rejected = intermarket("send", "buy", 100, "NONE", "market", "--fix-port", server.fix_port)
    assert (rejected.returncode, "unknown-symbol" in rejected.stdout) == (1, True)
