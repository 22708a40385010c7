import pytest

from intermarket import shipped
from intermarket.config import load_config
from intermarket.errors import InputError
from intermarket.scenario.scope import Scope
from intermarket.server.gateway_settings import desk_settings
from intermarket.settings.server import SECTIONS


def load(path):
    config = load_config(path)
    config.declarations(Scope(config.home, 1_500_000_000 * 10**9, live=True))
    return config


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (
            '[home]\nname = "A"\n[fix]\n# reset-on-login\nreset-on-login = true',
            5,
            "did you mean 'reset-on-logon'",
        ),
        ("[symbol.A]\nlot = 10\n[symbol.B]\nlot = 0", 4, "[symbol.B] lot: 0 is not from 1"),
        ("[symbol.A]\nclose = nan", 2, "not a price"),
        ("[symbol.A]\nclose = 1e400", 2, "not a price"),
        ("\n[venue.EAST]\nlatency = 5", 3, "not a duration"),
        ("\n\n[symbols.A]", 3, "did you mean 'symbol'"),
        ("[symbol]\nlot = 10", 1, "write [symbol.NAME]"),
        ("[symbol.BRK.B]", 1, 'in quotes, as in "BRK.B"'),
        ('members = "any"', 1, "belongs under [fix]"),
        ("[fix]\n\nmembers = any", 3, "not valid TOML"),
        ("[fix]\nreset-daily = true\nreset_daily = false", 3, "given twice"),
        ("[fix]\n[FIX]", 1, "given twice"),
        ("[symbol.A]\n[Symbol.A]", 1, "given twice"),
        ("reset_daily = true", 1, "belongs under [fix]"),
        ('[member.A]\n\npassword-file = "~no-such-user/x"', 3, "cannot read"),
        ("[fix]\nport = 9000", 2, "with --fix-port"),
        ("[[fix]]", 1, "single brackets"),
        ("[venue.IMKT]", 1, "home venue"),
        ("[journal]\nsync = true", 2, "not one of normal, full"),
    ],
)
def test_an_error_names_its_line_and_cause(tmp_path, text, line, cause):
    (tmp_path / "market.toml").write_text(text)
    with pytest.raises(InputError) as raised:
        load(tmp_path / "market.toml")
    assert (raised.value.line, cause in raised.value.cause) == (line, True), raised.value


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_file_reads_the_same_however_it_was_saved(tmp_path, encoding):
    text = '[FIX]\r\nReset_On_Logon = true\r\n\r\n[Symbol."BRK.B"]\r\nclose = 0.1\r\n'
    (tmp_path / "market.toml").write_bytes(text.encode(encoding))
    config = load(tmp_path / "market.toml")
    assert config.section("fix") == {"reset_on_logon": True}
    assert config.tables() == [("symbol", "BRK.B", {"close": "0.1"})]


def test_the_commented_configuration_loads_and_names_every_server_key():
    path = shipped.config_folder() / "intermarket.toml"
    assert load(path).home == "IMKT"
    assert [key for keys in SECTIONS.values() for key in keys if f"{key} = " not in path.read_text()] == []


def test_the_feed_takes_the_comp_id_that_is_given(tmp_path):
    (tmp_path / "market.toml").write_text('[fix]\nfeed-comp-id = "TAPE"')
    assert desk_settings(load_config(tmp_path / "market.toml"), passwords_only=False).feed == "TAPE"
