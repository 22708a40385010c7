from itertools import count

import pytest

from tests.support.control import market_of
from tests.support.servers import Server

_NUMBERS = count(1)


@pytest.fixture(scope="package")
def server(tmp_path_factory):
    """One for all these tests, which keep apart by their symbols."""
    folder = tmp_path_factory.mktemp("web")
    (folder / "recordings").mkdir()
    with Server(folder, '[http]\nfiles = "recordings"\nhosts = ["market.test"]\n') as server:
        yield server


@pytest.fixture
def market(server):
    market = market_of(server)
    yield market
    market.script("play\nfault EAST clear")


@pytest.fixture
def symbol(market):
    name = f"S{next(_NUMBERS)}X"
    market.script(f"symbol {name}")
    return name


@pytest.fixture
def swept(market, symbol):
    """The order `symbol`.B has taken 200 at EAST and 400 at home."""
    market.script(f"""
        away EAST {symbol} 100@9.98 200@10.01
        sell {symbol}.S BETA 900 {symbol} 10.02 display=500
        buy {symbol}.R BETA 300 {symbol} 9.98
        buy {symbol}.B ALPHA 600 {symbol} 10.02
        expect order {symbol}.B filled=600
    """)
    return symbol
