import os
import select
import subprocess
import sys
from contextlib import suppress

import pytest

from tests.intermarket.replay.samples import QUOTES


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_a_terminal_shows_how_far_a_replay_is(tmp_path):
    (tmp_path / "q.csv").write_text(QUOTES)
    (tmp_path / "live.scn").write_text("start 10:00:00\nsymbol ABC\npause\nreplay q.csv")
    screen, terminal = os.openpty()
    options = ["--script", "live.scn", "--fix-port", "0", "--http-port", "0"]
    command = [sys.executable, "-m", "intermarket", "serve", *options]
    env = os.environ | {"TERM": "xterm"}
    with subprocess.Popen(
        command, cwd=tmp_path, stdout=subprocess.DEVNULL, stderr=terminal, env=env
    ) as server:
        os.close(terminal)
        shown = b""
        try:
            with suppress(OSError):
                while b"10:00:00 of 15:00:00" not in shown and select.select([screen], [], [], 60)[0]:
                    shown += os.read(screen, 4096)
        finally:
            server.kill()
            os.close(screen)
    assert b"10:00:00 of 15:00:00" in shown
