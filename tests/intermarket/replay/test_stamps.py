from datetime import date

import pytest

from exchange.units import HOUR, MILLISECOND, SECOND
from intermarket.replay.stamps import Stamps, date_in_name, parse_date

DAY = date(2018, 1, 2)
OPEN = 1_514_903_400 * SECOND


@pytest.mark.parametrize(
    "text",
    [
        "9:30:00.25",
        " 09:30:00.250000000000 ",
        "9:30:00,25",
        "9:30:00.25 AM",
        "0 days 09:30:00.250000",
        "34200.25",
        "093000.25",
        "93000250",
        "093000250000",
        "093000250000000",
        "93000250000000",
        "2018-01-02 09:30:00.25",
        "2018-01-02T09:30:00.250-05:00",
        "2018-01-02 09:30:00.25-05",
        "2018-01-02T14:30:00.25Z",
        "2018-01-03T00:00:00.25+0930",
        "2018-01-02 09:30:00.25 EST",
        "02JAN2018:09:30:00.250",
        "20180102 9:30:00.25",
    ],
)
def test_spellings_of_a_time(text):
    assert Stamps(DAY).read(None, text) == OPEN + 250 * MILLISECOND


def test_afternoons_and_summer_time():
    stamps = Stamps(None)
    assert stamps.read("20180102", "1:30:00 PM") == OPEN + 4 * HOUR
    assert stamps.read("20180102", "12:30:00 PM") == OPEN + 3 * HOUR
    assert stamps.read("20180702", "9:30:00") == stamps.read(None, "2018-07-02T13:30:00Z")


@pytest.mark.parametrize(
    "text",
    ["", "30:00.1", "9:30", "9:61:00", "93000", "9.30001E+13", "1514903400", "9:30:00.1x", "9:30:00.1.2"],
)
def test_what_is_not_a_time(text):
    with pytest.raises(ValueError, match="is not a time"):
        Stamps(DAY).read(None, text)


@pytest.mark.parametrize(
    "text",
    ["20180102", "2018-01-02", "2018/1/2", "02JAN2018", "2-Jan-18", "Jan 2, 2018", "2018-01-02 00:00:00"],
)
def test_dates_that_read_one_way(text):
    assert parse_date(text, None) == DAY


@pytest.mark.parametrize("text", ["01/02/2018", "02/01/2018", "1/2/18", "21186", "17533", "43102"])
def test_dates_that_need_settling(text):
    assert parse_date(text, DAY) == DAY
    with pytest.raises(ValueError, match="may be"):
        parse_date(text, None)


def test_dates_in_names():
    assert date_in_name("XXX_2018-01-02_quotes.csv.gz") == date_in_name("taq20180102") == DAY
    assert date_in_name("query_20189999_120180102.csv") is None
