import pytest

from intermarket.fixlink.numbers import read_price, read_qty


@pytest.mark.parametrize("text", ["", ".", "-1", "NaN", "1e3", "1_0", "\u0663", "9" * 5000])
def test_nonsense_reads_as_nothing(text):
    assert (read_price(text), read_qty(text)) == (0, 0)
