from pathlib import Path

import pytest

from intermarket.errors import InputError
from intermarket.scenario.line import Scope
from intermarket.scenario.script import parse
from tests.support.scripts import play


@pytest.mark.parametrize(
    ("keys", "error"),
    [
        ("symbols=XYZ", "needs one of kind=maker|noise"),
        ("kind=maker", "needs symbols="),
        ("kind=maker symbols=ABC", "the symbol 'ABC' is not declared"),
        ("kind=maker symbols=XYZ sprad=1", "did you mean 'spread'"),
        ("kind=noise symbols=XYZ every=0s", "shorter than the least, 1ms"),
        ("kind=noise symbols=XYZ venues=EAST delay=EATS:1ms", "unknown venue 'EATS'"),
        ("class=none.py:A symbols=XYZ", "cannot read .*none.py"),
    ],
)
def test_bad_declarations(keys, error):
    with pytest.raises(InputError, match=f"test.scn:2: .*{error}"):
        play(f"symbol XYZ\nagent A {keys}", Path("test.scn"))


def test_a_remote_script_cannot_name_code(tmp_path):
    (tmp_path / "mine.py").write_text(f"open({str(tmp_path / 'ran')!r}, 'w')")
    scope = Scope("IMKT", 0, tmp_path, remote=True)
    with pytest.raises(InputError, match="class can be given only in a file on the server"):
        parse("symbol XYZ\nagent ME CLASS=mine.py:Lifter symbols=XYZ", "request", scope)
    assert not (tmp_path / "ran").exists()
