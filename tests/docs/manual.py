"""The pages of the manual, and the blocks of code in them."""

import gzip
import re
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
README = ROOT / "README.md"
PAGES = [README, *sorted((ROOT / "docs").glob("*.md"))]

_BLOCK = re.compile(r"^```(\w*)\n(.*?)^```$", re.DOTALL | re.MULTILINE)
_AMZN = "AMZN_2012-06-21_34200000_57600000_{}_5.csv"
_RECORDINGS = {
    "quotes.csv.gz": "DT,EX,SYMBOL,BID,BIDSIZ,OFR,OFRSIZ\n2018-01-02 09:31:00,N,XXX,158.00,5,158.05,5\n",
    "trades.csv.gz": "DT,EX,SYMBOL,PRICE,SIZE\n2018-01-02 09:32:00,N,XXX,158.05,100\n",
    _AMZN.format("message"): "34260.0,1,7,100,2235000,-1\n",
    _AMZN.format("orderbook"): "2235000,100,-9999999999,0\n",
}


def page(name):
    return ROOT / "docs" / f"{name}.md"


def read(path):
    return path.read_text(encoding="utf-8")


def blocks(path, language):
    return [text for kind, text in _BLOCK.findall(read(path)) if kind == language]


def languages(path):
    return {kind for kind, _ in _BLOCK.findall(read(path))}


def prose(path):
    return _BLOCK.sub("", read(path))


def write_files(path, folder):
    """A block that begins with a comment such as `# east.toml` is that file."""
    for _, text in _BLOCK.findall(read(path)):
        if name := re.match(r"# (\S+\.(?:py|scn|toml))\n", text):
            (folder / name[1]).parent.mkdir(parents=True, exist_ok=True)
            (folder / name[1]).write_text(text)


def write_recordings(folder):
    """A row each, in the place of the market data that the examples name."""
    for name, rows in _RECORDINGS.items():
        (folder / name).write_bytes(gzip.compress(rows.encode()) if name.endswith(".gz") else rows.encode())


def commands(path):
    """Each line of shell, with the output that a `console` block shows for it, or else None."""
    for kind, text in _BLOCK.findall(read(path)):
        if kind == "sh":
            yield from ((line, None) for line in text.splitlines() if line)
        elif kind == "console":
            yield from re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", text, re.MULTILINE)
