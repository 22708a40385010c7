"""The Python client, against a real server."""

from decimal import Decimal

import pytest

from intermarket import Client
from tests.support.control import market_of
from tests.support.servers import PATIENCE, Server

CONFIG = '[member.LOCKED]\npassword-env = "SECRET"\n[symbol.XYZ]\n'


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("client"), CONFIG, env={"SECRET": "s\u00e9same"}) as server:
        yield server


@pytest.mark.parametrize("version", ["4.2", "4.4", "5.0"])
async def test_an_order_is_replaced_twice_and_cancelled(server, version):
    async with Client("LOCKED", port=server.fix_port, version=version, password="s\u00e9same") as client:
        id = await client.buy(500, "XYZ", 0.1 + 0.2, "gtc display=100 customer")
        await client.replace(id, price=Decimal("0.31"))
        assert [(await client.receive(PATIENCE))[44] for _ in range(2)] == ["0.30", "0.31"]
        await client.replace(id, price="0.31001")
        assert str(await client.receive(PATIENCE)).startswith("cancel rejected: tick")
        await client.replace(id, qty=400)
        await client.cancel(id)
        reports = [await client.receive(PATIENCE) for _ in range(2)]
        assert [(each[150], each[38], each[44]) for each in reports] == [
            ("5", "400", "0.31"),
            ("4", "400", "0.31"),
        ]
    order = market_of(server).get(f"/orders/LOCKED/{id}")
    assert sorted(order["options"]) == ["customer", "display=100", "gtc"]


async def test_an_order_can_be_cancelled_after_a_replace_that_got_a_session_reject(server):
    async with Client(port=server.fix_port) as client:
        id = await client.buy(100, "XYZ", 0.01)
        await client.replace(id, price="1" * 30)
        assert [(await client.receive(PATIENCE)).type for _ in range(2)] == ["8", "3"]
        await client.cancel(id)
        assert str(await client.receive(PATIENCE)).startswith("cancelled")


async def test_a_refused_logon_says_why(server):
    with pytest.raises(ConnectionError, match="wrong password"):
        await Client("LOCKED", port=server.fix_port).__aenter__()


async def test_gaps_duplicates_and_a_dropped_line(server):
    market = market_of(server)
    async with Client("SHAKY", port=server.fix_port) as client:
        for trouble in ("skip=1", "duplicate=1"):
            market.script(f"trouble SHAKY {trouble}")
            ids = [await client.buy(100, "XYZ", 0.01) for _ in range(3)]
            assert [(await client.receive(PATIENCE))[11] for _ in ids] == ids
        with pytest.raises(TimeoutError):
            await client.receive(0.01)
        market.script("trouble SHAKY drop")
        with pytest.raises(ConnectionError):
            await client.receive(PATIENCE)


@pytest.mark.parametrize(
    ("price", "options", "cause"),
    [
        ("1e3", "", "not a plain decimal"),
        (float("nan"), "", "not a plain decimal"),
        (1, "ioc gtc", "contradicts"),
        (1, "short", "not for an order to buy"),
        (1, "icc", "unknown option 'icc'"),
        (1, "until=15:30", "over FIX, give 59=6 and 126="),
        (1, "58=a\x0135=F", "SOH"),
    ],
)
async def test_a_bad_order_is_not_sent(server, price, options, cause):
    async with Client(port=server.fix_port) as client:
        with pytest.raises(ValueError, match=cause):
            await client.buy(100, "XYZ", price, options)
        id = await client.buy(100, "XYZ", 0.01)
        assert (await client.receive(PATIENCE))[11] == id
