import pytest

from tests.support.scripts import play


@pytest.mark.parametrize("between", ["", "restart"])
def test_a_display_that_a_house_quote_uses_up_is_refreshed_by_the_feed_as_it_is_now(between):
    events = play(
        f"""
        symbol XYZ
        buy B1 ALPHA 500 XYZ 10.05 display=30 venue=WEST
        away EAST XYZ 300@10.02 500@10.05
        {between}
        away WEST XYZ 500@10.12 100@10.04
        """
    )
    assert [(each["qty"], each["reason"]) for each in events.named("away-cancelled")] == [(400, "would-lock")]
