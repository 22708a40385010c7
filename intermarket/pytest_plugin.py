"""The pytest fixture `intermarket`. It imports nothing of the market, which runs in a process of its own."""

from __future__ import annotations

import json
import re
import site
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

import pytest

if TYPE_CHECKING:
    from intermarket.control import LiveMarket

_PATIENCE = 60
_BANNER = re.compile(r".*?FIX +\S+:(\d+).*?HTTP +\S+:(\d+).*?Ready[^\n]*\n", re.DOTALL)
# -I keeps a user's own exchange.py away, but also hides an install made with --user or on PYTHONPATH.
# The server ends when its standard input does, so it cannot outlive a pytest that is killed.
_SERVE = """
import gc, os, sys, threading
gc.set_threshold(1_000_000)  # for a quicker start: the server sets its own once it is ready
sys.path[:0] = [folder for folder in {folders!r} if folder not in sys.path]
threading.Thread(target=lambda: (os.read(0, 1), os._exit(0)), daemon=True).start()
from intermarket.cli import main
main()
"""


def pytest_configure(config: pytest.Config) -> None:
    config.addinivalue_line(
        "markers", "intermarket(config=FILE): start the fixture's market from this TOML file, in the rootdir"
    )


@pytest.fixture
def intermarket(
    request: pytest.FixtureRequest, tmp_path_factory: pytest.TempPathFactory
) -> Iterator[LiveMarket]:
    """An empty market of this test's own: .host, .fix_port, .http_port, .script(text) and .get(path)."""
    from intermarket.control import LiveMarket

    folder = tmp_path_factory.mktemp("intermarket")
    log = folder / "server.log"
    config = _configuration(request, folder)
    arguments = ["serve", str(config), "--data=none", "--fix-port=0", "--http-port=0"]
    with log.open("wb") as output:
        command = [sys.executable, "-I", "-c", _SERVE.format(folders=_install_folders()), *arguments]
        server = subprocess.Popen(command, cwd=folder, stdin=subprocess.PIPE, stdout=output, stderr=output)
    try:
        yield LiveMarket("127.0.0.1", *_ports(server, log))
    finally:
        server.kill()
        server.communicate()
        # pytest shows it if the test fails. It has the reason for each reject.
        request.node.add_report_section("teardown", "intermarket", _BANNER.sub("", _read(log), count=1))


def _configuration(request: pytest.FixtureRequest, folder: Path) -> Path:
    root = request.config.rootpath
    marker = request.node.get_closest_marker("intermarket")
    if marker is not None:
        if marker.args or set(marker.kwargs) != {"config"}:
            pytest.fail('write @pytest.mark.intermarket(config="FILE.toml")', pytrace=False)
        return root / str(marker.kwargs["config"])
    quoted = json.dumps(str(root), ensure_ascii=False)  # which is also a TOML string
    (folder / "empty.toml").write_text(f"[http]\nfiles = {quoted}\n", encoding="utf-8")
    return folder / "empty.toml"


def _install_folders() -> list[str]:
    users = [site.getusersitepackages()] if site.ENABLE_USER_SITE else []
    return [str(Path(__file__).parent.parent), *users]


def _ports(server: subprocess.Popen[bytes], log: Path) -> tuple[int, int]:
    deadline = time.monotonic() + _PATIENCE
    while not (found := _BANNER.match(_read(log))):
        if server.poll() is not None or time.monotonic() > deadline:
            pytest.fail(f"the market did not start:\n{_read(log)}", pytrace=False)
        time.sleep(0.01)
    return int(found[1]), int(found[2])


def _read(log: Path) -> str:
    return log.read_text(encoding="utf-8", errors="replace")
