import json

import pytest

from intermarket.control import Control, ScriptError
from tests.support.control import market_of
from tests.support.servers import intermarket


def test_ctl_runs_statements_and_waits_for_routed_shares(server):
    def ctl(*args, **options):
        return intermarket("ctl", "--http-port", server.http_port, *args, **options)

    done = ctl("--json", "away EAST CTL - 200@10.01", "buy C1 ALPHA 100 CTL 10.01")
    assert "fill" in [json.loads(line)["event"] for line in done.stdout.splitlines()]
    assert "state symbol=CTL state=halted" in ctl("halt", "CTL").stdout
    failed = ctl("expect no state state=halted")
    assert (failed.returncode, "but there is one" in failed.stderr) == (1, True)
    prompt = ctl(input="hlat CTL\n\nclose CTL\nquit\nopen CTL\n")
    assert (prompt.returncode, prompt.stderr) == (
        2,
        "error: unknown statement 'hlat': did you mean 'halt'?\n",
    )
    assert market_of(server).get("/books/CTL")["state"] == "closed"


def test_a_script_that_stops_half_way_shows_what_ran_and_the_line(server, tmp_path):
    (tmp_path / "a.scn").write_text("symbol HALF\nbuy H1 ALPHA 100 HALF 10\nbust T999")
    done = intermarket("ctl", "--http-port", server.http_port, "--script", "a.scn", cwd=tmp_path)
    assert (done.returncode, "accepted order=H1" in done.stdout) == (2, True)
    assert done.stderr.startswith("error: a.scn:3: there is no trade T999")


def test_a_script_that_is_too_large_is_told_so(server):
    with pytest.raises(ScriptError, match="send the script in parts"):
        Control("127.0.0.1", server.http_port).run("#" * 2**24)
