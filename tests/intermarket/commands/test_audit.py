import gzip
import json

from tests.intermarket.audit.recorded import SWEEP, change, record, save
from tests.support.servers import intermarket


def test_exit_status_and_output(tmp_path):
    clean, spoilt = record(SWEEP), record(SWEEP)
    change("trade", exception="none")(spoilt)
    done = intermarket("audit", "-", input=save(clean, tmp_path / "clean").read_text())
    assert (done.returncode, done.stdout.split(": ")[1]) == (0, "no violations.\n")

    path = tmp_path / "both.jsonl.gz"
    path.write_bytes(gzip.compress(save(clean + spoilt, tmp_path / "both").read_bytes()))
    done = intermarket("audit", path, "--json")
    (found,) = map(json.loads, done.stdout.splitlines())
    assert done.returncode == 1
    assert (found["kind"], found["run"], found["orders"]) == ("trade-through", 2, ["B1", "S1"])
    assert intermarket("audit", path, "--ignore", "trade-through").returncode == 0

    done = intermarket("audit", path, "--explain", "B1")
    assert done.returncode == 1
    assert "NBBO 9.98 x 10.01  routed 200@10.01 to EAST as an ISO" in done.stdout
    done = intermarket("audit", path, "--explain", "B9")
    assert (done.returncode, done.stderr) == (2, f"error: {path}: there is no order B9\n")
