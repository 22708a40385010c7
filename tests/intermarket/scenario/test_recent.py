from intermarket.scenario.recent import KEPT, Recent


def test_a_reader_that_is_too_far_behind_goes_on_from_the_oldest_event():
    recent = Recent()
    recent.add([(number,) for number in range(1, KEPT + 11)])
    assert recent.page(3, 2) == (11, [(11,), (12,)])
    assert recent.page(KEPT + 9, 5) == (KEPT + 10, [(KEPT + 10,)])
    assert recent.page(KEPT + 99, 5) == (KEPT + 11, [])
