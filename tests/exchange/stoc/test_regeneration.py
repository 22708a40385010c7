"""The bound on regeneration. Its rules are in the scenarios."""

from tests.support.scripts import play


def test_one_order_cannot_regenerate_a_quote_without_end():
    play("""
        symbol XYZ rulebook=stoc dpm=MM1
        quote Q1 MM1 XYZ - 100@20.00 regen=1
        buy B1 ALPHA 1000000000 XYZ market
        expect order B1 filled=100100 status=cancelled
    """)
