"""All that the manual points to is there."""

import re

import pytest

from tests.docs.manual import PAGES, README, ROOT, page, prose, read

each_page = pytest.mark.parametrize("path", PAGES, ids=lambda path: path.name)


def anchors(path):
    headings = re.findall(r"^#+ (.*)", prose(path), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@each_page
def test_links_lead_somewhere(path):
    broken = []
    for link in re.findall(r'(?:\]\(|src=")(?!https?:)([^)"]+)', prose(path)):
        name, _, anchor = link.partition("#")
        target = path.parent / name if name else path
        if not target.exists() or (anchor and anchor not in anchors(target)):
            broken.append(link)
    assert broken == []


@each_page
def test_the_files_that_it_names_exist(path):
    folders = "exchange|router|gateway|intermarket|benchmarks|tools|tests|config|scenarios|examples"
    names = re.findall(rf"[` ]((?:{folders})/[\w/.-]*[\w/])", prose(path))
    assert [name for name in names if not (ROOT / name).exists()] == []


@pytest.mark.parametrize("rulebook", ["ise", "stoc", "hybrid"])
def test_each_provision_names_scenarios_that_exist(rulebook):
    tables = read(page(rulebook)).partition("## Provisions of the filing")[2]
    named = re.findall(r"\| ((?:`[\w-]+`(?:, )?)+)(?:\.[^|]*)? \|$", tables, re.MULTILINE)
    names = set(re.findall(r"[\w-]+", " ".join(named)))
    assert names
    assert names - {path.stem for path in (ROOT / "scenarios").rglob("*.scn")} == set()


def test_the_readme_links_to_every_page():
    assert [path.name for path in PAGES[1:] if f"(docs/{path.name})" not in read(README)] == []
