"""Follows docs/extending.md in a copy of the source."""

import re
import shutil

from tests.docs.manual import ROOT, blocks, page, write_files
from tests.support.control import market_of
from tests.support.servers import intermarket

PAGE = page("extending")


def apply(diff, folder):
    """A hunk's lines may be parts of lines, and must be found exactly once."""
    for name, hunks in re.findall(r"^--- (\S+)\n(.*?)(?=^--- |\Z)", diff, re.DOTALL | re.MULTILINE):
        text = (folder / name).read_text()
        for hunk in hunks.split("@@\n"):
            old, new = (
                "\n".join(line[1:] for line in hunk.splitlines() if line[0] != other) for other in "+-"
            )
            assert text.count(old) == 1, f"{name} has changed: mend {PAGE.name}"
            text = text.replace(old, new)
        (folder / name).write_text(text)


def test_the_new_order_type_and_the_new_rulebook_work(serve, tmp_path, monkeypatch):
    source = tmp_path / "source"
    for package in ("exchange", "router", "gateway", "intermarket"):
        shutil.copytree(ROOT / package, source / package)
    shutil.copy(ROOT / "pyproject.toml", source)
    write_files(PAGE, source)
    for diff in blocks(PAGE, "diff"):
        apply(diff, source)
    for number, script in enumerate(blocks(PAGE, "scn")):
        (tmp_path / f"{number}.scn").write_text(script)
    monkeypatch.setenv("PYTHONPATH", str(source))
    monkeypatch.chdir(tmp_path)

    done = intermarket("run", "--quiet", "0.scn", "1.scn")
    assert done.returncode == 0, done.stderr
    events = intermarket("run", "--json", "1.scn").stdout
    assert "(1 priority)" in intermarket("audit", "-", input=events).stdout

    server = serve("[symbol.XYZ]")
    order = ["buy", 100, "XYZ", "10", "halt-cancel", "--id", "B1", "--fix-version", "4.2", "--wait", 0]
    assert intermarket("send", *order, "--fix-port", server.fix_port).returncode == 0
    market_of(server).script("halt XYZ\nexpect cancelled order=DEMO/B1 reason=halted")
