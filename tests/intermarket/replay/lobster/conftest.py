import pytest

from tests.intermarket.replay.samples import BOOK, HEAD, MESSAGES
from tests.support.scripts import play


@pytest.fixture
def replay(tmp_path):
    def run(script, messages=MESSAGES, book=BOOK, head=HEAD):
        for name, data in (("m", messages), ("b", book)):
            path = tmp_path / f"XYZ_2012-06-21_{name}.csv"
            path.write_bytes(data if isinstance(data, bytes) else data.encode())
        return play(head + script, tmp_path / "test.scn")

    return run
