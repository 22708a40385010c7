import csv
import gzip
import tempfile
from collections import namedtuple
from datetime import date, datetime
from decimal import Decimal

import pytest

from exchange.units import NO_PRICE, SECOND
from intermarket.errors import InputError
from intermarket.replay import spool
from intermarket.replay.recording import Source
from intermarket.replay.taq.recording import read_taq, taq_day

QuoteRow = namedtuple("QuoteRow", "time venue symbol bid bid_size ask ask_size")
TradeRow = namedtuple("TradeRow", "time venue symbol qty price")

DAY = date(2018, 1, 2)
OPEN = 1_514_903_400 * SECOND  # 09:30 Eastern on DAY
QUOTES = "DATE,TIME_M,EX,BID,BIDSIZ,ASK,ASKSIZ,QU_COND,SYM_ROOT,SYM_SUFFIX\n"
TRADES = "DATE,TIME_M,EX,SYM_ROOT,SIZE,PRICE,TR_CORR\n"
DAILY = "Time|Exchange|Symbol|Bid_Price|Bid_Size|Offer_Price|Offer_Size|Quote_Condition\n"
DAILY_ROW = "093000000000000|N|XYZ|10.01|3|10.02|4|R\n"
QUOTE = QuoteRow(OPEN, "XNYS", "XYZ", 10_010_000, 300, 10_020_000, 400)


def quote(time="9:30:00", ex="N", sides="10.01,3,10.02,4", condition="R", symbol="XYZ,", day="20180102"):
    return f"{day},{time},{ex},{sides},{condition},{symbol}\n"


def trade(time="9:30:00", size="100", correction="00", symbol="XYZ", day="20180102"):
    return f"{day},{time},D,{symbol},{size},10.015,{correction}\n"


@pytest.fixture
def save(tmp_path):
    def save(text, name="taq.csv"):
        (tmp_path / name).write_bytes(text if isinstance(text, bytes) else text.encode())
        return tmp_path / name

    return save


def play(*paths, symbols=("XYZ",), lot=100, day=None, sizes=""):
    day = day or taq_day(list(paths)) or DAY
    recording = read_taq(Source(list(paths), day, lots=dict.fromkeys(symbols, lot), sizes=sizes))
    rows = [QuoteRow(*row) if len(row) == 7 else TradeRow(*row) for row in recording.rows]
    recording.spool.close()
    return rows, recording


def flaws(recording):
    return [(warning.kind, warning.line, warning.count) for warning in recording.flaws]


@pytest.mark.parametrize(
    "text",
    [
        QUOTES + quote(),
        DAILY + DAILY_ROW + "END|20180102|1|||||\n",
        DAILY + DAILY_ROW + "END|20180102|1\n",
        "DT,EX,BID,BIDSIZ,ASK,ASKSIZ,SYMBOL\n2018-01-02T09:30:00.000000-05:00,N,10.01,3,10.02,4,XYZ\n",
        "SYMBOL,DATE,TIME,BID,OFR,BIDSIZ,OFRSIZ,MODE,EX\nXYZ,02JAN2018,9:30:00,10.01,10.02,3,4,12,N\n",
        '"","DT","EX","BID","BIDSIZ","OFR","OFRSIZ","SYMBOL","SYM_SUFFIX"\n'
        '"1",2018-01-02 09:30:00,"N",10.01,3,10.02,4e+00,"XYZ",NA\n',
        "My quotes\n\ndate;time_m;ex;bid;bidsiz;ask;asksiz;sym_root\n"
        "02.01.2018;9:30:00,0;n;10,01;3;10,02;4;xyz\n",
        (QUOTES + quote()).replace(",", " \t").replace("\n", "\t\t\n"),
        QUOTES + "\n,,,,,,,,,\n# a note\n" + quote(sides="10.010000000000002,3.0,10.02,4") + QUOTES,
        gzip.compress((QUOTES + quote()).replace("\n", "\r\n").encode("utf-16")),
    ],
    ids=["wrds", "daily", "trailer", "hf", "monthly", "r", "european", "tabs", "filler", "packed"],
)
def test_every_layout_gives_the_same_quote(save, text):
    rows, recording = play(save(text))
    assert (rows, recording.flaws) == ([QUOTE], [])


def test_a_trade_comes_before_a_quote_of_the_same_time_whichever_file_is_first(save):
    quotes = save(QUOTES + quote() + quote("9:30:02"), "q")
    trades = save(TRADES + trade() + trade("9:30:01"), "t")
    first = TradeRow(OPEN, "FINR", "XYZ", 100, 10_015_000)
    expected = [first, QUOTE, first._replace(time=OPEN + SECOND), QUOTE._replace(time=OPEN + 2 * SECOND)]
    assert play(quotes, trades)[0] == play(trades, quotes)[0] == expected


def test_a_file_sorted_by_symbol_plays_in_time_order(save, monkeypatch):
    monkeypatch.setattr(spool, "BATCH", 7)
    lines = [quote(f"9:30:{second:02}", symbol=f"{name},") for name in "ABC" for second in range(30)]
    rows, recording = play(save(QUOTES + "".join(lines)), symbols={"A", "C"})
    assert [(row.time, row.symbol) for row in rows] == [
        (OPEN + s * SECOND, n) for s in range(30) for n in "AC"
    ]
    assert recording.flaws == []


@pytest.mark.parametrize("side", ["0,0", "10.01,0", "0.00,3", ",", "NA,NA", ".,."])
def test_a_zero_price_or_size_is_no_quote(save, side):
    rows, recording = play(save(QUOTES + quote(sides=f"{side},10.02,4") + quote(sides=f"10.01,3,{side}")))
    assert rows == [QUOTE._replace(bid=NO_PRICE, bid_size=0), QUOTE._replace(ask=NO_PRICE, ask_size=0)]
    assert recording.flaws == []


@pytest.mark.parametrize("condition", ["R", "O", "C", "H", "", "12", "3", "N", "L", "Z", "9"])
def test_a_quote_that_is_not_firm_withdraws_the_last(save, condition):
    empty = QuoteRow(OPEN, "XNYS", "XYZ", NO_PRICE, 0, NO_PRICE, 0)
    expected = empty if condition in ("N", "L", "Z", "9") else QUOTE
    assert play(save(QUOTES + quote(condition=condition)))[0] == [expected]


def test_cancelled_and_erroneous_trades_are_skipped(save):
    lines = [trade(size=str(100 + code), correction=f"{code:02}") for code in (0, 1, 7, 8, 10, 11, 12)]
    assert [row.qty for row in play(save(TRADES + "".join(lines)))[0]] == [100, 101]


@pytest.mark.parametrize(
    ("day", "sizes", "lot", "unit", "shares"),
    [
        ("20251031", "", 100, "lots", 300),
        ("20251031", "", 10, "lots", 30),
        ("20251103", "", 100, "shares", 3),
        ("20251031", "shares", 100, "shares", 3),
        ("20251103", "lots", 100, "lots", 300),
    ],
)
def test_the_unit_of_quote_sizes(save, day, sizes, lot, unit, shares):
    rows, recording = play(save(QUOTES + quote(day=day)), sizes=sizes, lot=lot)
    assert rows[0].bid_size == shares and f"sizes in {unit}" in recording.summary
    assert ("sizes=" if sizes else "2025-11-03") in recording.summary


def test_the_unit_changes_within_a_file_of_several_days(save):
    rows, _ = play(save(QUOTES + quote(day="20251031") + quote(day="20251103")))
    assert [row.bid_size for row in rows] == [300, 3]


@pytest.mark.parametrize(
    ("cells", "declared", "found"),
    [
        ("BRK,B", "BRK.B", True),
        ("BRK B,", "BRK.B", True),
        ("BRK.B,", "BRK/B", True),
        ("GOOG,L", "GOOGL", True),
        ("NA,NA", "NA", True),
        ("BRK,B", "BRK", False),
        ("GOOG,L", "GOOG", False),
        ("A,A", "AA", False),
    ],
)
def test_suffixes(save, cells, declared, found):
    rows, _ = play(save(QUOTES + quote() + quote(symbol=cells)), symbols={"XYZ", declared})
    assert [row.symbol for row in rows] == ["XYZ"] + [declared] * found


def test_the_day_comes_from_rows_then_the_name_then_the_trailer(save):
    assert taq_day([save(QUOTES + quote(), "q_20200101.csv")]) == DAY
    assert taq_day([save(DAILY + DAILY_ROW, "BBO_X_20250701.gz")]) == date(2025, 7, 1)
    assert taq_day([save(DAILY + DAILY_ROW + "END|20251201|1\n")]) == date(2025, 12, 1)
    assert taq_day([save(DAILY + DAILY_ROW)]) is None


def test_a_file_with_no_date_takes_the_scripts(save):
    path = save(DAILY + DAILY_ROW)
    rows, recording = play(path, day=date(2018, 1, 3))
    assert (rows[0].time, flaws(recording)) == (OPEN + 86_400 * SECOND, [("no-date", 0, 1)])
    rows, recording = play(path, sizes="lots")
    assert (rows, flaws(recording)) == ([QUOTE], [])


def test_the_scripts_date_settles_one_that_reads_two_ways(save):
    path = save(QUOTES + quote(day="01/02/2018"))
    assert play(path, day=DAY)[0] == [QUOTE]
    with pytest.raises(InputError, match=r"taq.csv:2: .* may be 2018-01-02 or 2018-02-01"):
        play(path)


def test_wrds_nanoseconds_in_their_own_column(save):
    text = "date,time_m,time_m_nano,ex,sym_root,size,price\n2018-01-02,09:30:00.000001,23,N,XYZ,1,10\n"
    assert play(save(text))[0][0].time == OPEN + 1_023


@pytest.mark.parametrize(
    ("line", "kind", "played"),
    [
        (quote("9:29:59"), "out-of-order", QUOTE._replace(time=OPEN - SECOND)),
        (quote(sides="10.01,0.5,10.02,4"), "fractional-size", QUOTE._replace(bid_size=50)),
        (quote(sides="10.0100006,3,10.02,4"), "rounded-price", QUOTE._replace(bid=10_010_001)),
        (quote(sides="NaN,3,10.02,4"), "half-side", QUOTE._replace(bid=NO_PRICE, bid_size=0)),
        (quote(ex="?"), "unknown-exchange", None),
        (quote(symbol="<b>XYZ</b>,"), "bad-symbol", None),
        (quote(symbol="XY\tZ,"), "bad-symbol", None),
        (quote(symbol="XYZ\t10.01,"), "bad-symbol", None),
        (quote(symbol="XY\xa0Z,"), "bad-symbol", None),
        (quote(symbol="**XYZ**,"), "bad-symbol", None),
        (quote(symbol="#N/A,"), "bad-symbol", None),
        (quote(symbol="XYZ,#REF!"), "bad-symbol", None),
        (quote(day="20171229"), "earlier-day", None),
    ],
)
def test_flaws_that_are_safe_are_counted(save, line, kind, played):
    rows, recording = play(save(QUOTES + quote() + line))
    assert flaws(recording) == [(kind, 3, 1)]
    assert rows == sorted([QUOTE, played] if played else [QUOTE], key=lambda row: row.time)


def test_a_warning_names_its_first_place_and_its_count(save):
    path = save(TRADES + trade() + trade(size="0") * 3)
    assert [str(warning) for warning in play(path)[1].flaws] == [
        f"{path}:3: a trade with no shares or no price is skipped (and 2 more like it)"
    ]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", ": the file is empty"),
        (QUOTES, ": no rows to play"),
        ("34200.01,1,11885113,21,2238100,1\n", ":1: not a TAQ file"),
        (QUOTES.replace("ASKSIZ", "X") + quote(), ":1: the header has no ask size column"),
        (TRADES.replace("PRICE", "X") + trade(), ":1: the header has no price column"),
        (QUOTES.replace("QU_COND", "BID") + quote(), ":1: two columns are named BID"),
        (QUOTES + quote() + "20180102,9:30:01,N,10.0", ":3: the header has 10 columns, but this row has 4"),
        (QUOTES + quote(sides="1,010.01,3,10.02,4"), ":2: the header has 10 columns, but this row has 11"),
        (QUOTES + quote(sides="ten,3,10.02,4"), ":2: the price 'ten' is not a number"),
        (QUOTES + quote(sides="10.01,-3,10.02,4"), ":2: the size '-3' is not a number"),
        (QUOTES + quote(sides='"10,015",3,10.02,4'), ":2: the price '10,015' is ambiguous"),
        (QUOTES + quote(sides="1e99,3,10.02,4"), ":2: the price '1e99' is too large"),
        (QUOTES + quote() + quote("25:00:00"), ":3: 25:00:00 is not a time of day"),
        (QUOTES + quote() + quote(day="#N/A"), ":3: '#N/A' is not a date"),
        (QUOTES + quote(symbol=","), ":2: the row has no symbol"),
        (TRADES + trade(correction="X"), ":2: 'X' is not a trade correction indicator"),
        (QUOTES + quote(symbol="IBM,"), ": no row is of a declared symbol; the file starts with IBM"),
    ],
)
def test_bad_input_names_the_file_line_and_cause(save, text, message):
    path = save(text)
    with pytest.raises(InputError) as error:
        play(path)
    assert str(error.value).startswith(f"{path}{message}")


@pytest.mark.parametrize("day", [date(2018, 1, 1), date(2018, 1, 3)])
@pytest.mark.parametrize("text", [QUOTES + quote(), DAILY + DAILY_ROW])
def test_a_file_of_another_day_is_refused(save, text, day):
    with pytest.raises(InputError, match=f"the replay is of {day}, .* starts on 2018-01-02"):
        play(save(text, "taq_20180102"), day=day)


def test_pairs_that_do_not_belong_together(save):
    quotes = save(QUOTES + quote(), "q")
    with pytest.raises(InputError, match="one file of quotes and one of trades"):
        play(quotes, quotes)
    with pytest.raises(InputError, match="starts on 2018-01-03"):
        play(quotes, save(TRADES + trade(day="20180103")))
    rows, recording = play(quotes, save(TRADES + trade(symbol="IBM")))
    assert (rows, flaws(recording)) == ([QUOTE], [("no-rows", 0, 1)])


def test_no_room_for_the_temporary_file(save, monkeypatch, tmp_path):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "absent"))
    with pytest.raises(InputError, match="temporary folder"):
        play(save(QUOTES + quote() * 50_000))


def test_the_real_day_equals_a_plain_reading_of_it(shared):
    quotes, trades = sorted((shared / "data/taq").glob("XXX_2018-01-02_*"))
    rows, recording = play(quotes, trades, symbols={"XXX"})

    def side(price, size):
        return (int(Decimal(price) * 10**6), int(size) * 100) if float(price) and int(size) else (NO_PRICE, 0)

    with gzip.open(quotes, "rt") as file:
        expected = [
            (round(datetime.fromisoformat(r[0]).timestamp() * 1e3) * 10**6, *side(*r[2:4]), *side(*r[4:6]))
            for r in list(csv.reader(file))[1:]
        ]
    assert [(row.time, *row[3:]) for row in rows if type(row) is QuoteRow] == expected
    assert (len(expected), len(rows) - len(expected), recording.flaws) == (220_557, 39_470, [])
    assert [row.time for row in rows] == sorted(row.time for row in rows)


def test_the_daily_taq_excerpts_and_the_fractional_sample(shared):
    folder = shared / "data/taq"
    rows, recording = play(*folder.glob("*.psv"), symbols={"ZTAX", "YHGJ"})
    assert len(rows) == 24 + 16 and "2025-07-01 with quote sizes in lots" in recording.summary
    assert rows[3] == QuoteRow(1_751_356_800_022_037_045, "EDGX", "ZTAX", 22_150_000, 300, 28_150_000, 100)
    rows, recording = play(folder / "XXX_2008-01-04_quotes.head.csv", symbols={"XXX"})
    assert (rows[0].bid_size, [warning.kind for warning in recording.flaws]) == (50, ["fractional-size"])
