"""Each scenario again with buys and sells exchanged, and prices reflected around 20."""

import re
from decimal import Decimal
from pathlib import Path

import pytest

from tests.support.scripts import play

FOLDER = Path(__file__).resolve().parents[3] / "scenarios" / "stoc"
# Their rules favour one direction: a short sale, the lower price in a tie, a dollar amount, the ticks below a
# dollar. A switch order's net price has no reflection.
LOPSIDED = (
    "short-sale",
    "opening-price-ties",
    "default-opening-quote",
    "regeneration-below-a-dollar",
    "switch",
)
SCENARIOS = [path for path in sorted(FOLDER.glob("*.scn")) if not path.stem.startswith(LOPSIDED)]
PAIRS = {"buy": "sell", "bid": "ask", "plus": "minus"}
OPPOSITE = PAIRS | {other: word for word, other in PAIRS.items()}


def mirrored(line):
    words = line.partition("#")[0].split()
    if words and words[0] in ("quote", "away"):
        bid = 4 if words[0] == "quote" else 3
        words[bid], words[bid + 1] = words[bid + 1], words[bid]
    line = re.sub(rf"\b({'|'.join(OPPOSITE)})\b", lambda word: OPPOSITE[word[0]], " ".join(words))
    return re.sub(r"\b[12]\d\.\d+", lambda price: str(40 - Decimal(price[0])), line)


@pytest.mark.parametrize("path", SCENARIOS, ids=lambda path: path.stem)
def test_the_mirror_image_holds(path):
    text = "\n".join(map(mirrored, path.read_text().splitlines()))
    assert text.split() != path.read_text().split()
    play(text)
