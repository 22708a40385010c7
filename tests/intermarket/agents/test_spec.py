from pathlib import Path

import pytest

from intermarket.errors import InputError
from intermarket.scenario.scope import Scope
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
        ("kind=noise symbols=XYZ latency=1ms", "an agent has delay="),
        ("class=none.py:A symbols=XYZ", "cannot read .*none.py"),
    ],
)
def test_bad_declarations(keys, error):
    with pytest.raises(InputError, match=f"test.scn:2: .*{error}"):
        play(f"symbol XYZ\nagent A {keys}", Path("test.scn"))


@pytest.mark.parametrize(
    ("keys", "error"),
    [
        ('["n"]', "test.scn:2: class: Mine.keys maps each key"),
        ('{"n": int, "symbol": str}', "test.scn:2: .* 'symbol', which every agent has"),
        ('{"n": lambda text: {}[text]}', "mine.py:3: the reader of a key raised KeyError"),
    ],
)
def test_bad_keys_of_a_users_class(tmp_path, keys, error):
    (tmp_path / "mine.py").write_text(f"from intermarket import Agent\nclass Mine(Agent):\n  keys = {keys}")
    with pytest.raises(InputError, match=error):
        play("symbol XYZ\nagent A class=mine.py:Mine symbols=XYZ n=1", tmp_path / "test.scn")


def test_a_remote_script_cannot_name_code(tmp_path):
    (tmp_path / "mine.py").write_text(f"open({str(tmp_path / 'ran')!r}, 'w')")
    scope = Scope("IMKT", 0, tmp_path, remote=True)
    with pytest.raises(InputError, match="class can be given only in a file on the server"):
        parse("symbol XYZ\nagent ME CLASS=mine.py:Lifter symbols=XYZ", "request", scope)
    assert not (tmp_path / "ran").exists()
