import pytest

from intermarket.export.writers import csv_cell


@pytest.mark.parametrize(
    ("cell", "written"),
    [("=1+1", "'=1+1"), (" -1", "' -1"), ("a;=1", '"a;\'=1"'), ('"@x', '"\'""@x"'), ("A-1", "A-1")],
)
def test_no_cell_is_a_formula(cell, written):
    assert csv_cell(cell) == written
