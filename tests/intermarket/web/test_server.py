from tests.support.servers import intermarket


def test_a_port_in_use_gives_one_line(server):
    done = intermarket("serve", "--data", "none", "--fix-port", 0, "--http-port", server.http_port)
    assert done.returncode == 2
    assert done.stderr.count("\n") == 1
    assert "already in use: give another with --http-port" in done.stderr
