"""The fixture, in a pytest of its own."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from tests.support.servers import PATIENCE

EXAMPLE = Path(__file__).parents[2] / "examples" / "test_with_intermarket.py"
FAILING = """
import socket

import pytest

@pytest.mark.intermarket(config="mine.toml")
def test_fails(intermarket):
    with pytest.raises(ValueError, match="line 1: unknown statement"):
        intermarket.script("nonsense")
    with socket.create_connection((intermarket.host, intermarket.fix_port)) as line:
        line.sendall(b"this is not a Logon")
        line.recv(1)
    intermarket.script("halt MINE\\nexpect no state state=halted")
"""


def test_the_example_passes_and_a_failure_is_explained_in_a_project_with_its_own_exchange_module(tmp_path):
    shutil.copy(EXAMPLE, tmp_path)
    for name in ("exchange", "gateway", "router"):
        (tmp_path / f"{name}.py").write_text("raise SystemExit('not the market')")
    (tmp_path / "test_failing.py").write_text(FAILING)
    (tmp_path / "mine.toml").write_text("[symbol.MINE]")
    # Named, because a checkout that is not installed has no entry point.
    environment = os.environ | {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1", "PYTHONPATH": str(tmp_path)}
    options = ["-p", "intermarket.pytest_plugin", "--strict-markers", f"--basetemp={tmp_path / 'tmp'}"]
    command = [sys.executable, "-m", "pytest", *options]
    done = subprocess.run(
        command, cwd=tmp_path, env=environment, capture_output=True, text=True, timeout=4 * PATIENCE
    )
    assert "1 failed, 2 passed" in done.stdout, done.stdout
    assert "AssertionError: line 2: expect no state state=halted" in done.stdout
    log = done.stdout.partition("Captured intermarket teardown")[2]
    assert "must begin with BeginString" in log
    assert "TargetCompID" not in log  # the banner
