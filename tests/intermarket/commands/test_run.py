"""`intermarket run`, as a CI job uses it."""

import json
from xml.etree import ElementTree

from tests.support.servers import intermarket

SWEEP = """\
symbol XYZ
away EAST XYZ 100@9.98 200@10.01
sell S1 BETA 500 XYZ 10.02
buy  B1 ALPHA 600 XYZ 10.02
expect trade buy=B1 sell=S1 qty=400 price=10.02 exception=sweep
wait 5ms
buy B2 ALPHA 100 XYZ market
"""


def test_a_wrong_expectation_fails_with_its_line_and_the_nearest_event(tmp_path):
    (tmp_path / "wrong.scn").write_text(SWEEP.replace("qty=400", "qty=500"))
    done = intermarket("run", "wrong.scn", cwd=tmp_path)
    assert done.returncode == 1
    assert "wrong.scn:5: expect trade buy=B1 sell=S1 qty=500" in done.stderr
    assert "qty=400 price=10.02 exception=sweep aggressor=buy   <- differs in qty" in done.stderr
    assert "10:00:00.002000  fill order=B1 symbol=XYZ qty=200 price=10.01 venue=EAST" in done.stdout


def test_json_is_only_events_and_the_same_bytes_every_time(tmp_path):
    (tmp_path / "a.scn").write_text(SWEEP)
    first, second = (intermarket("run", tmp_path, "--json") for _ in range(2))
    assert (first.returncode, first.stdout) == (0, second.stdout)
    events = [json.loads(line) for line in first.stdout.splitlines()]
    assert {
        "event": "accepted",
        "time": "2006-10-02T10:00:00.005000-04:00",
        "order": "B2",
        "member": "ALPHA",
        "symbol": "XYZ",
        "side": "buy",
        "qty": 100,
        "price": None,
    } in events


def test_a_folder_runs_every_script_and_junit_tells_them_apart(tmp_path):
    (tmp_path / "broken.scn").write_text("symbol XYZ\nbuy B1 ALPHA <lots> XYZ 10\n")
    (tmp_path / "good.SCN").write_text(SWEEP, encoding="utf-16")
    (tmp_path / "wrong.scn").write_text(SWEEP + "expect no trade\n")
    done = intermarket("run", ".", "--quiet", "--junit", "out/results.xml", cwd=tmp_path)
    assert done.returncode == 2
    *outcomes, summary = done.stdout.splitlines()
    assert outcomes == ["ERROR broken.scn", "PASS good.SCN", "FAIL wrong.scn"]
    assert summary == "1 passed, 1 failed, 1 with an error"
    assert "Traceback" not in done.stderr
    cases = ElementTree.parse(tmp_path / "out/results.xml").findall("testsuite/testcase")
    assert [[child.tag for child in case] for case in cases] == [["error"], [], ["failure"]]
    assert "broken.scn:2: QTY: '<lots>' is not a whole number" in cases[0][0].text


def test_a_configuration_declares_for_the_script(tmp_path):
    (tmp_path / "market.toml").write_text('[home]\nname="MINE"\n[symbol.XYZ]\n[venue.EAST]\nlatency="7ms"\n')
    (tmp_path / "a.scn").write_text(
        "away EAST XYZ - 100@10\nsell S B 100 XYZ 10\nbuy B A 200 XYZ 10\nexpect fill order=B venue=MINE\n"
        "wait 13ms\nexpect no fill venue=EAST\nwait 1ms\nexpect fill venue=EAST\n"
    )
    assert intermarket("run", "a.scn", "--config", "market.toml", cwd=tmp_path).returncode == 0


def test_a_missing_file_is_one_line(tmp_path):
    done = intermarket("run", "absent.scn", "--json", cwd=tmp_path)
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1)
    assert done.stderr.startswith("error: absent.scn: ")
