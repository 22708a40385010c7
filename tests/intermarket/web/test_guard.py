import pytest

from tests.support.control import request
from tests.support.servers import intermarket


@pytest.mark.parametrize(
    "headers",
    [
        {"host": "elsewhere.test"},
        {"host": "localhost.elsewhere.test"},
        {"host": "elsewhere.test@localhost"},
        {"host": "[::1"},
        {"origin": "http://elsewhere.test"},
        {"origin": "http://127.0.0.1:1"},
        {"origin": "null"},
        {"sec_fetch_site": "cross-site"},
    ],
)
def test_a_page_elsewhere_can_neither_drive_nor_read(server, market, symbol, headers):
    assert request(server, "/script", f"halt {symbol}", **headers)[0] == 403
    assert request(server, "/orders", **headers)[0] == 403
    assert market.get(f"/books/{symbol}")["state"] == "trading"


@pytest.mark.parametrize("host", ["localhost:8080", "[::1]:80", "127.0.0.1", "Market.test:443"])
def test_the_servers_own_pages_can(server, host):
    assert request(server, "/script", "play", host=host, origin=f"http://{host}")[0] == 200


def test_a_token_guards_all_but_health_and_the_consoles_files(serve):
    server = serve('[http]\ntoken-env = "SECRET"\n', env={"SECRET": "sesame"})
    for path in ("/orders", "/metrics", "/events/stream", "/openapi.json"):
        assert request(server, path)[0] == request(server, path, authorization="Bearer wrong")[0] == 401
    assert request(server, "/script", "pause")[0] == 401
    assert request(server, "/market", authorization="Bearer sesame")[1]["paused"] is False
    assert request(server, "/health")[0] == request(server, "/")[0] == 200
    status, problem = request(server, "/script", "replay market.toml", authorization="Bearer sesame")
    assert (status, problem["error"]) == (400, "this server has no folder from which a script may read files")
    refused = intermarket("ctl", "--http-port", server.http_port, "pause")
    assert (refused.returncode, "INTERMARKET_TOKEN" in refused.stderr) == (2, True)
    assert (
        intermarket(
            "ctl", "--http-port", server.http_port, "pause", env={"INTERMARKET_TOKEN": "sesame"}
        ).returncode
        == 0
    )
