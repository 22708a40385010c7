import pytest

from gateway.store import Store
from tests.gateway.rig import Rig, order


def test_nothing_is_written_until_it_is_saved_and_committed():
    calls = []

    class Recorder(Store):
        def save(self, key, next_in, next_out, first_seq, frames):
            calls.append((key, next_in, next_out, first_seq, frames.count(b"\x0135=")))

        def reset(self, key):
            calls.append("reset")

    def commit():
        calls.append(f"commit with {len(client.buffer)} bytes written")
        if len(calls) > 4:
            raise OSError("disk full")

    client = Rig(Recorder(), commit).client()
    client.logon()
    with pytest.raises(OSError, match="disk full"):
        client.send_raw(client.encode("D", order()) + client.encode("D", order()))
    key = "FIX.4.4/ALPHA/IMKT"
    committed = "commit with 0 bytes written"
    assert calls == ["reset", (key, 2, 2, 2, 0), committed, (key, 4, 4, 2, 2), committed]
    assert not client.buffer
