"""The programs in examples/. The pytest file is run by the plugin's own test."""

import subprocess
import sys
from pathlib import Path

import pytest

from tests.support.control import market_of
from tests.support.servers import PATIENCE, intermarket

EXAMPLES = Path(__file__).parent.parent / "examples"
QUOTES = """
    symbol XYZ
    away EAST XYZ - 200@10.01
    away WEST XYZ - 300@10.02
    sell S{0} BETA 900 XYZ 10.03
"""


def python(*args, **options):
    command = [sys.executable, *map(str, args)]
    return subprocess.run(command, capture_output=True, text=True, timeout=4 * PATIENCE, **options)


def test_the_quickfix_client(serve):
    pytest.importorskip("quickfix")
    done = python(EXAMPLES / "quickfix_client.py", serve(script=QUOTES.format(1)).fix_port)
    assert (done.returncode, sorted(done.stdout.splitlines())) == (
        0,
        [
            "bought 200 at 10.01 on EAST",
            "bought 300 at 10.02 on WEST",
            "bought 500 at 10.03 on IMKT",
            "done: 1000 shares at an average of 10.023",
        ],
    )


def test_the_auditor_passes_the_smart_router_unless_it_skips_a_venue(serve):
    server = serve("", data="data")

    def route(number, *more):
        market_of(server).script(QUOTES.format(number))
        done = python(
            EXAMPLES / "smart_router.py", "buy", 800, "XYZ", "10.03", "--fix-port", server.fix_port, *more
        )
        assert done.stdout.endswith("filled 800 of 800\n"), done.stderr
        market_of(server).script("wait 10s")
        return intermarket("audit", server.folder / "data")

    market_of(server).script("pause")  # the auditor allows a sweep only so long, and a machine may be slow
    assert route(1).returncode == 0
    caught = route(2, "--skip", "EAST")
    assert (caught.returncode, "iso-sweep  SMART" in caught.stdout) == (1, True)
