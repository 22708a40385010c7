"""The manual's shell examples, each page's in order and in one folder.

A `serve` line starts a server on free ports, which then stand for the manual's in the later lines and files.
"""

import gzip
import os
import re
import shlex
import shutil
import signal
import subprocess
import sys
import time
from contextlib import ExitStack

import pytest

from tests.docs.manual import PAGES, README, commands, write_files, write_recordings
from tests.support.control import market_of
from tests.support.servers import PATIENCE, Server, intermarket

# By how the line begins.
NOT_RUN = {
    "make ": "it installs the project, and `make test` is this suite",
    "pip ": "it needs the network; .ci/run installs the project",
    "docker ": "it needs a Docker engine; tests/test_compose.py runs the services' commands",
    "export INTERMARKET_TOKEN=...": "it is for `docker compose`",
    "dask ": "it is for a cluster; tests/intermarket/experiment starts a scheduler of its own",
    "intermarket experiment FILE --scheduler": "it is for that cluster",
    "intermarket experiment order-protection": "it takes two minutes; tests/intermarket/experiment runs less",
}
DEFAULT_PORTS = {"--fix-port": "9878", "--http-port": "8080"}
# A page that starts no server gets the default market, or this one if it shows prices.
MARKETS = {"python.md": "symbol XYZ\naway EAST XYZ - 100@9.99"}


def is_synopsis(line):
    return re.search(r" \[(--|[A-Z])", line) is not None


def examples(path):
    return [
        (line, shown)
        for line, shown in commands(path)
        if not is_synopsis(line) and not line.startswith(tuple(NOT_RUN))
    ]


def without_ids(output):
    return re.sub(r"\b[0-9a-f]{6}-1\b", "ID", output).strip()


class Terminal(ExitStack):
    """A reader of one page."""

    def __init__(self, path, folder):
        super().__init__()
        self.path = path
        self.folder = folder
        self.ports = {}  # the manual's, and the real ones
        command = folder / ".venv/bin/intermarket"
        command.parent.mkdir(parents=True, exist_ok=True)
        command.write_text(f'#!/bin/sh\nexec {shlex.quote(sys.executable)} -m intermarket "$@"\n')
        command.chmod(0o755)
        self.environment = os.environ | {"PATH": f"{command.parent}:{os.environ['PATH']}"}
        self._write_files(folder)

    def type(self, line):
        """Returns the output."""
        words = shlex.split(line, comments=True)
        if words[:2] == ["intermarket", "serve"]:
            return self._serve(words[2:])
        if not self.ports and re.search(r"intermarket (send|ctl)|curl", line):
            self._serve([], MARKETS.get(self.path.name))
        command = ["bash", "-o", "pipefail", "-c", self._aimed(line)]
        options = {"cwd": self.folder, "env": self.environment, "text": True, "stdin": subprocess.DEVNULL}
        if "/stream" in line:  # it never ends
            with subprocess.Popen(command, stdout=subprocess.PIPE, start_new_session=True, **options) as curl:
                data = next((each for each in curl.stdout if each.startswith("data:")), None)
                os.killpg(curl.pid, signal.SIGKILL)
            assert data, line
            return data
        done = subprocess.run(command, capture_output=True, timeout=2 * PATIENCE, **options)
        assert done.returncode == 0, f"{line}\n{done.stdout}{done.stderr}"
        return done.stdout

    def _serve(self, args, script=None):
        named = dict(DEFAULT_PORTS)
        for flag in named.keys() & args:
            place = args.index(flag) + 1
            named[flag], args[place] = args[place], "0"
        folder = self.folder / f"server-{named['--fix-port']}"
        self._write_files(folder)
        for config in (folder / arg for arg in args if arg.endswith(".toml")):
            config.write_text(self._with_real_ports(config.read_text()))
        server = self.enter_context(Server(folder, script=script, args=args))
        self.ports |= {named["--fix-port"]: server.fix_port, named["--http-port"]: server.http_port}
        deadline = time.monotonic() + PATIENCE  # a reader types more slowly than a link logs on
        while any(venue["link"] not in (None, "up") for venue in market_of(server).get("/market")["venues"]):
            assert time.monotonic() < deadline, server.log
            time.sleep(0.02)
        return server.log

    def _write_files(self, folder):
        folder.mkdir(exist_ok=True)
        write_recordings(folder)
        write_files(self.path, folder)

    def _aimed(self, line):
        line = line.replace("intermarket send", f"intermarket send --fix-port 9878 --wait {PATIENCE}")
        line = line.replace("intermarket ctl", "intermarket ctl --http-port 8080")
        line = line.replace("curl", f"curl --fail --silent --show-error --noproxy '*' --max-time {PATIENCE}")
        return self._with_real_ports(line)

    def _with_real_ports(self, text):
        """Any other port is a KeyError, so that no line reaches a server that is not this test's."""
        return re.sub(r"(-port |localhost:|127\.0\.0\.1:)(\d+)", lambda m: f"{m[1]}{self.ports[m[2]]}", text)


@pytest.fixture(scope="module")
def earlier_work(tmp_path_factory):
    """What a reader has by now: the README's script, its events, and a data directory in which it played."""
    folder = tmp_path_factory.mktemp("earlier")
    write_files(README, folder)
    events = intermarket("run", "--json", folder / "sweep.scn").stdout
    (folder / "run.jsonl.gz").write_bytes(gzip.compress(events.encode()))
    script = "start 2006-10-02 10:00:00\n" + (folder / "sweep.scn").read_text()
    with Server(folder, script=script, data="intermarket-data") as server:
        market_of(server).script("expect order B1 status=filled")
        assert server.stop() == 0
    return folder


@pytest.mark.parametrize("path", [path for path in PAGES if examples(path)], ids=lambda path: path.name)
def test_each_line_succeeds_and_prints_what_is_shown(path, earlier_work, tmp_path):
    for tool in {"bash", "curl"} & {"bash", *(line.split()[0] for line, _ in examples(path))}:
        if not shutil.which(tool):
            pytest.skip(f"needs {tool}")
    shutil.copytree(earlier_work, tmp_path, dirs_exist_ok=True)
    with Terminal(path, tmp_path) as terminal:
        for line, shown in examples(path):
            output = terminal.type(line)
            assert shown is None or without_ids(output) == without_ids(shown), line


def test_every_excuse_is_still_needed():
    lines = [line for path in PAGES for line, _ in commands(path)]
    assert [start for start in NOT_RUN if not any(line.startswith(start) for line in lines)] == []
