import socket

import pytest

from tests.support.servers import intermarket


@pytest.mark.parametrize("command", ["send buy 1 XYZ 1 --fix-port", "ctl pause --http-port"])
def test_with_no_server_there_is_one_line(command):
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        done = intermarket(*command.split(), unused.getsockname()[1])
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert "start `intermarket serve`" in done.stderr
