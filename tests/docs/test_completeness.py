"""Each name that users can depend on is in the manual, on the page where they would look for it."""

import re
from importlib import import_module
from inspect import get_annotations

import pytest
import typer

import intermarket
from gateway.trading import tags
from intermarket.agents import spec as agents
from intermarket.audit import KINDS
from intermarket.commands import run
from intermarket.experiment import plan
from intermarket.experiment.measures import MEASURES
from intermarket.export.tables import TABLES
from intermarket.reports import REPORTS
from intermarket.scenario.language import LANGUAGE
from intermarket.scenario.options import FLAGS, VALUED
from intermarket.scenario.records import EVENT_KEYS
from intermarket.scenario.strategies import STRATEGY_KEYS
from intermarket.settings import market
from intermarket.settings.fix_members import FIX_MEMBER_KEYS
from intermarket.settings.link import LINK_KEYS
from intermarket.settings.server import SECTIONS
from tests.docs.manual import PAGES, ROOT, blocks, page, prose, read
from tests.support.control import request

COMMANDS = {
    "serve": "configuration", "run": "configuration", "send": "python", "init": "python", "ctl": "http",
    "audit": "audit", "report": "reports", "experiment": "experiments", "export": "reports",
    "decode": "fix-session",
}  # fmt: skip


def public(kind):
    return [name for name in [*vars(kind), *get_annotations(kind)] if name[0] != "_"]


# The key `password` exists only to be refused.
NAMES = {
    "scenarios": [*LANGUAGE, *FLAGS, *VALUED, *market.SYMBOL_KEYS, *market.MEMBER_KEYS, *market.VENUE_KEYS],
    "stoc": market.RULEBOOKS["stoc"].keys,
    "hybrid": [*market.RULEBOOKS["hybrid"].keys, *STRATEGY_KEYS.keys() - {"legs"}],
    "configuration": [*SECTIONS, *(key for name in SECTIONS.keys() - {"limits"} for key in SECTIONS[name])],
    "operations fix-session": SECTIONS["limits"],
    "fix-members": FIX_MEMBER_KEYS.keys() - {"password"},
    "fix-link": LINK_KEYS.keys() - {"password"},
    "agents": [
        *agents._KEYS,
        *agents.TRADERS,
        *(key for trader in agents.TRADERS.values() for key in trader.make.keys),
        *(name for name in public(intermarket.Agent) if name != "keys"),
    ],
    "python": [*intermarket.__all__, *public(intermarket.Client), *public(intermarket.LiveMarket)],
    "audit": KINDS,
    "reports": [
        *REPORTS,
        *(column for report in REPORTS.values() for column in report.columns),
        *TABLES,
        *(column for each in TABLES.values() for column in each),
    ],
    "experiments": [*plan._KEYS, *MEASURES],
}


def quoted_words(text):
    return set(re.findall(r"[\w-]+", " ".join(re.findall(r"`([^`]+)`", text))))


def words_on(pages):
    return quoted_words("".join(prose(page(name)) for name in pages.split()))


def flags_of(command):
    if command == "run":
        return set(re.findall(r"--[\w-]+", run._parser().format_usage()))
    app = typer.Typer(add_completion=False)
    app.command()(getattr(import_module(f"intermarket.commands.{command}"), command))
    return {name for each in typer.main.get_command(app).params for name in each.opts if name[0] == "-"}


@pytest.mark.parametrize("pages", NAMES)
def test_words_keys_and_names(pages):
    assert set(NAMES[pages]) - words_on(pages) == set()


def test_events_with_their_keys():
    rows = re.findall(
        r"^\| (`.*?) \| (.*?) \|", read(page("scenarios")).partition("## Events")[2], re.MULTILINE
    )
    listed = {}
    for names, keys in rows:
        for name in quoted_words(names):
            listed.setdefault(name, quoted_words(keys))
    for name, keys in EVENT_KEYS.items():
        assert set(keys) <= listed["away-print" if name == "print" else name], name


def test_reasons_for_a_refusal():
    source = "".join(read(path) for name in ("exchange", "gateway") for path in (ROOT / name).rglob("*.py"))
    reasons = set(re.findall(r'Refus(?:al|ed)\(\s*"([\w-]+)"', source))
    assert "tick" in reasons
    assert reasons - words_on("scenarios fix fix-cboe fix-market-data") == set()


def test_commands_and_their_flags():
    assert {path.stem for path in (ROOT / "intermarket/commands").glob("[a-z]*.py")} == COMMANDS.keys()
    for command, name in COMMANDS.items():
        assert f"| `{command}`" in read(page("configuration"))
        assert flags_of(command) - set(re.findall(r"--[\w-]+", read(page(name)))) == set(), command


def test_no_example_has_a_flag_that_its_command_lacks():
    flags = {command: flags_of(command) for command in COMMANDS}
    shell = "".join(text for path in PAGES for kind in ("sh", "console") for text in blocks(path, kind))
    uses = re.findall(r"intermarket ([a-z]+)([^|\n]*)", shell)
    assert uses
    for command, rest in uses:
        assert set(re.findall(r"--[\w-]+", rest)) - flags[command] == set(), command + rest


def test_environment_variables():
    files = [ROOT / "setup.py", *(ROOT / "intermarket").rglob("*.py")]
    variables = set(re.findall(r"\bINTERMARKET_[A-Z_]+", "".join(map(read, files))))
    assert variables == {word for word in words_on("compatibility") if word.startswith("INTERMARKET_")}


def test_user_defined_tags():
    ours = [tag for tag in vars(tags).values() if isinstance(tag, int)]
    text = read(page("fix")) + read(page("fix-cboe"))
    assert [tag for tag in ours if not re.search(rf"\b{tag} [A-Z]", text)] == []
    assert f"{min(ours)} to {max(ours)}" in read(page("compatibility"))


def test_metrics_and_routes_with_their_parameters(serve):
    server = serve("")
    metrics = set(re.findall(r"^# TYPE intermarket_(\w+)", request(server, "/metrics")[1], re.MULTILINE))
    assert metrics
    assert metrics - {word.removeprefix("intermarket_") for word in words_on("http")} == set()

    _, api = request(server, "/openapi.json")
    lines = [re.sub(r"/[A-Z]+`", "/`", line) for line in read(page("http")).splitlines()]
    for path, methods in api["paths"].items():
        for method, operation in methods.items():
            start = f"| `{path.partition('{')[0]}` |" if method == "get" else f"`{method.upper()} {path}`"
            (line,) = [line for line in lines if line.startswith(start)]
            asked = {each["name"] for each in operation.get("parameters", ()) if each["in"] == "query"}
            assert asked - quoted_words(line) == set(), path
