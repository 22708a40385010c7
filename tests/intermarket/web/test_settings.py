import pytest

from intermarket.config import Config
from intermarket.errors import InputError
from intermarket.web.settings import web_settings


def test_off_loopback_there_must_be_a_token(monkeypatch):
    monkeypatch.delenv("INTERMARKET_TOKEN", raising=False)
    with pytest.raises(InputError, match="HTTP needs a token"):
        web_settings(Config(), "0.0.0.0", True)
    monkeypatch.setenv("INTERMARKET_TOKEN", "sesame")
    assert web_settings(Config(), "0.0.0.0", True).token == "sesame"
    assert web_settings(Config(), "0.0.0.0", False).token == ""


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"token-env": "NOT_SET_ANYWHERE"}, "no such environment variable"),
        ({"token-file": "empty"}, "is empty"),
        ({"token-file": "missing"}, "no such file"),
        ({"token-file": "empty", "token-env": "A"}, "not both"),
        ({"token-file": "~no-such-user/token"}, "no such file"),
        ({"files": "missing"}, "no folder"),
    ],
)
def test_bad_settings(tmp_path, keys, cause):
    (tmp_path / "empty").write_text("\n")
    with pytest.raises(InputError, match=cause):
        web_settings(Config(tmp_path / "market.toml", sections={"http": keys}), "127.0.0.1", False)
