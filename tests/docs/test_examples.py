"""The manual's scripts, configurations and Python work as they are written."""

from types import SimpleNamespace

import pytest

from intermarket.config import load_config
from intermarket.experiment.plan import load_plan
from intermarket.scenario.runner import Audience, run_script
from tests.docs.manual import PAGES, blocks, languages, page, write_files, write_recordings
from tests.support.control import market_of
from tests.support.fixwire import Client, stamp
from tests.support.scripts import play


def examples(language):
    """Those of the page on extending need its changes, and have a test of their own."""
    return [
        pytest.param(path, text, id=f"{path.stem}-{number}")
        for path in PAGES
        if path != page("extending")
        for number, text in enumerate(blocks(path, language), 1)
    ]


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.name)
def test_every_block_is_in_a_known_language(path):
    """Otherwise an example could escape the tests. The one `ini` block is QuickFIX's, whose tests use it."""
    assert languages(path) <= {"scn", "toml", "python", "sh", "console", "diff", "ini", "text"}


@pytest.mark.parametrize(("path", "text"), examples("scn"))
def test_a_script_plays_and_nothing_in_it_is_rejected(path, text, tmp_path):
    write_files(path, tmp_path)
    write_recordings(tmp_path)
    assert play(text, tmp_path / "example.scn").named("rejected") == []


@pytest.mark.parametrize(("path", "text"), examples("toml"))
def test_a_configuration_or_an_experiment_loads(path, text, tmp_path, monkeypatch):
    monkeypatch.setenv("ALPHA_PASSWORD", "example")
    file = tmp_path / "example.toml"
    file.write_text(text)
    if "[grid]" in text:
        assert load_plan(file).grid
    else:
        assert run_script("wait 1s", tmp_path / "example.scn", load_config(file), Audience()) == []


@pytest.mark.parametrize("number", [0, 1])
def test_the_fixture_examples(number, serve):
    server = serve(["", "[symbol.XYZ]"][number])
    with Client(server.fix_port) as client:
        client.logon()

        def buy(id, qty, symbol, price):
            client.send("D", f"11={id}|55={symbol}|54=1|60={stamp()}|38={qty}|40=2|44={price}")

        names = {"my_engine": SimpleNamespace(connect=lambda *_, **__: None, buy=buy)}
        names["intermarket"] = market_of(server)
        exec(blocks(page("python"), "python")[number], names)
        for test in [value for name, value in names.items() if name.startswith("test_")]:
            test(names["intermarket"])
        assert client.expect("8")[11] == "B1"


def test_the_client_example(serve, capsys):
    server = serve("[symbol.XYZ]")
    (example,) = [text for text in blocks(page("python"), "python") if "import Client" in text]
    exec(example.replace("9878", str(server.fix_port)), {})
    accepted, status = capsys.readouterr().out.splitlines()
    assert (accepted.split()[0], status) == ("accepted", "4")


def test_no_python_is_left_unrun():
    """A block that names its file is loaded by a script on its page. The others are the three above."""
    loose = [path for path in PAGES for text in blocks(path, "python") if not text.startswith("# ")]
    assert loose == [page("python")] * 3
