import gzip

import pytest

from intermarket.errors import InputError
from tests.intermarket.replay.samples import BOOK, MESSAGES


@pytest.mark.parametrize(
    "resave",
    [
        lambda text: text.replace("\n", "\r\n").encode("utf-16"),
        lambda text: text.replace(",", ";").replace(".", ","),
        lambda text: text.replace(",", "\t") + "\n\n",
        lambda text: (
            "My data\n" + ",".join(["Size"] * (text.partition("\n")[0].count(",") + 1)) + "\n" + text
        ),
        lambda text: text.replace(",100000,", ",1e+05,").replace(",300,", ",300.0,"),
        lambda text: '"' + text.replace(",", '","').replace("\n", '"\n"')[:-1],
        lambda text: text.replace(",1\n", ",1,null\n").replace(",-1\n", ",-1,GSCO\n"),
        lambda text: text.replace(",9999999999,", ',"9,999,999,999",'),
        lambda text: gzip.compress(text.encode()),
    ],
)
def test_files_as_people_save_them(replay, resave):
    wanted = replay("at 10:01:00").events
    assert replay("at 10:01:00", resave(MESSAGES), resave(BOOK)).events == wanted


@pytest.mark.parametrize(
    ("messages", "book", "error"),
    [
        (MESSAGES, BOOK + BOOK[:43], r"b.csv:16: the two files differ in length: .*m.csv ends after 15 rows"),
        (MESSAGES + "36020,5,0,1,100000,1\n", BOOK, "m.csv:16: the two files differ in length"),
        (MESSAGES.replace("36003.0", "36001.0"), BOOK, "m.csv:3: the row is out of order"),
        (
            MESSAGES.replace(",12,150,", ",150,"),
            BOOK,
            "m.csv:4: the first row has 6 columns, but this one has 5",
        ),
        ("36000.0,1,11,100,100000\n", BOOK, "m.csv:1: a LOBSTER message file has 6 columns"),
        (MESSAGES, "100200,300,100000\n", "b.csv:1: a LOBSTER order book file has 4 columns a level"),
        (MESSAGES.replace(",150,", ",0.5,"), BOOK, "m.csv:4: the size 0.5 is not a whole number"),
        (MESSAGES.replace("100100", "10.01"), BOOK, "m.csv:7: .* dollars times 10,000"),
        (MESSAGES.replace(",11,100,", ",11,x,", 1), BOOK, "m.csv:1: 'x' is not a number"),
        (MESSAGES.replace("0,6,-1", "0,9,-1"), BOOK, "m.csv:13: the type 9 is not one of LOBSTER's"),
        (MESSAGES, BOOK.replace("99900", "100100", 1), "b.csv:1: the bids are not in order"),
        (MESSAGES, "", "b.csv: a LOBSTER replay takes a message file and its order book file"),
    ],
)
def test_bad_files_name_their_line_and_cause(replay, messages, book, error):
    with pytest.raises(InputError, match=error):
        replay("", messages, book)


def test_a_book_that_disagrees_with_its_message_is_believed_and_counted(replay):
    run = replay("at 10:00:02\nexpect bbo XYZ bid=300@10.00", MESSAGES.replace(",12,200,", ",12,100,"))
    assert "b.csv:2: the levels do not follow from the message" in run.notes[-1]
