from tests.support.scripts import play


def test_the_clock_follows_daylight_saving():
    events = play("start 2006-10-27 10:00:00\nsymbol X\nat 2006-10-30 10:00:00\nbuy B A 1 X 1").named(
        "accepted"
    )
    assert events[0]["time"] == "2006-10-30T10:00:00.000000-05:00"
