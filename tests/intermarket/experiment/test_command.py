import json
import subprocess
import sys
import time

import pytest

from intermarket.experiment.plan import load_plan
from intermarket.experiment.trial import run_trial
from tests.support.servers import PATIENCE, intermarket

PLAN = """
title = "<script>alert(1)</script>"
seeds = 3
script = '''
symbol XYZ close=20 order-protection={protection}
agent MM kind=maker symbols=XYZ venues=IMKT,EAST
agent N kind=noise symbols=XYZ every=200ms
agent GATE class=gate.py:Gate symbols=XYZ
wait 20s
'''
[grid]
protection = ["yes", "no"]
"""

# It holds a marked worker in its second run, so that the kill is sure to come midway.
GATE = """
import os, pathlib, time
from intermarket import Agent

class Gate(Agent):
    def on_start(self):
        if folder := os.environ.get("GATE"):
            once, held = pathlib.Path(folder, "once"), pathlib.Path(folder, "held")
            if once.exists():
                held.touch()
                time.sleep(600)
            once.touch()
"""


@pytest.fixture
def plan(tmp_path):
    pytest.importorskip("distributed")
    (tmp_path / "gate.py").write_text(GATE)
    (tmp_path / "plan.toml").write_text(PLAN)
    return tmp_path / "plan.toml"


def one_by_one(path):
    plan = load_plan(path)
    return [
        {"protection": setting[0], "seed": seed} | run_trial(trial, seed).results
        for setting, trial in plan.trials.items()
        for seed in plan.seeds
    ]


def results(folder):
    import pyarrow.parquet

    return pyarrow.parquet.read_table(folder / "plan-results/results.parquet").to_pylist()


def test_two_workers_resume_after_a_torn_line_and_match_one_process(plan, tmp_path):
    wanted, mark = one_by_one(plan), load_plan(plan).trials["yes",].mark
    (tmp_path / "plan-results").mkdir()
    (tmp_path / "plan-results/runs.jsonl").write_text(json.dumps({"trial": mark} | wanted[0]) + '\n{"tri')
    done = intermarket("experiment", plan, "--workers", 2, cwd=tmp_path)
    assert (done.returncode, done.stderr) == (0, "")
    assert "6 runs, of which 1 are done already" in done.stdout and "made 5 runs" in done.stdout
    assert results(tmp_path) == wanted
    page = (tmp_path / "plan-results/report.html").read_text()
    assert "<script" not in page and "http" not in page.replace("http-equiv", "")
    assert page.count('src="data:image/svg+xml') >= 5 and "Change from protection=yes" in page
    (tmp_path / "gate.py").write_text(GATE + "# changed")
    assert load_plan(plan).trials["yes",].mark != mark


def wait_for(condition):
    deadline = time.monotonic() + 2 * PATIENCE
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def test_a_scheduler_whose_worker_is_killed_gives_the_same_results(plan, tmp_path, monkeypatch):
    started = []

    def start(*words):
        started.append(subprocess.Popen([sys.executable, "-m", *words], cwd=tmp_path))
        return started[-1]

    file, local = tmp_path / "scheduler.json", ["--host", "127.0.0.1", "--no-dashboard"]
    local += ["--dashboard-address", "127.0.0.1:0"]
    try:
        start("distributed.cli.dask_scheduler", *local, "--port", "0", "--scheduler-file", file)
        wait_for(lambda: file.exists() and file.read_text().rstrip().endswith("}"))
        address = json.loads(file.read_text())["address"]
        worker = ["distributed.cli.dask_worker", address, *local, "--no-nanny", "--nthreads", "1"]
        with monkeypatch.context() as marked:
            marked.setenv("GATE", str(tmp_path))
            doomed = start(*worker)
        client = start("intermarket", "experiment", plan, "--scheduler", address)
        wait_for((tmp_path / "held").exists)
        doomed.kill()
        start(*worker)
        assert client.wait(4 * PATIENCE) == 0
    finally:
        for process in started:
            process.kill()
            process.wait()
    assert results(tmp_path) == one_by_one(plan)


def test_without_the_extra_it_says_how_to_install_it():
    code = "import sys; sys.modules['distributed'] = None; from intermarket.cli import main; main()"
    done = subprocess.run([sys.executable, "-c", code, "experiment", "x"], capture_output=True, text=True)
    assert done.returncode == 2 and "pip install '.[experiment]'" in done.stderr
