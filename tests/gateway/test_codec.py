import pytest

from gateway.codec import checksum, clean


@pytest.mark.parametrize("size", [0, 1, 256, 257, 515, 516, 70_000])
def test_the_checksum_at_any_size(size):
    assert checksum(b"\xff" * size) == 255 * size % 256


def test_clean_leaves_one_field_of_one_byte_characters():
    assert clean("a\x0158=b\n\xe9\u20ac\ud800") == "a 58=b \xe9??"
