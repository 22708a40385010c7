import json

import pytest

from tests.support.control import request


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252", "json"])
def test_a_script_is_read_however_it_was_saved(server, symbol, encoding):
    text = f"# caf\u00e9\r\nHALT {symbol}\r\n"
    body = json.dumps({"script": text}) if encoding == "json" else text.encode(encoding)
    kind = "application/json" if encoding == "json" else "text/plain"
    assert request(server, "/script", body, content_type=kind)[1]["events"][0]["state"] == "halted"


def test_bodies_have_limits(server):
    assert request(server, "/script", "", content_length=str(2**30))[0] == 413
    assert request(server, "/script", iter([b"#" * 2**16] * 16 + [b"#"]))[0] == 413
    assert request(server, "/script", "\n" * 10_001)[0] == 413
    assert request(server, "/script", b"\0\1\2")[0] == 400
    assert request(server, "/script", "[]", content_type="application/json")[0] == 400
