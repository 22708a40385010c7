from contextlib import closing
from datetime import date

import pytest
from msgspec.json import decode

from exchange import eastern
from intermarket.journal.bodies import batch_parts
from intermarket.journal.database import open_to_read
from intermarket.scenario.pace import Pace
from router.agenda import NEVER
from tests.intermarket.fixlink.markets import Market, home_config
from tests.intermarket.fixlink.venue import Venue
from tests.intermarket.server.member import Member, order
from tests.intermarket.server.test_serve import PORTS, refusal
from tests.support.control import request


def fills_and_their_reports(folder):
    """For each batch that has either, how many."""
    with closing(open_to_read(folder)) as journal:
        rows = journal.execute("SELECT batch, checksum, body FROM batches").fetchall()
    counts = []
    for row in rows:
        events, frames = batch_parts(folder, *row)[3:]
        counts.append((sum(event[0] == "fill" for event in decode(events)), frames.count(b"\x01150=F\x01")))
    return [pair for pair in counts if any(pair)]


def test_a_late_fill_is_stored_in_one_batch_with_its_report(serve):
    # The fill comes after more than two quiet seconds, when the server stores of its own accord.
    server = serve(script="symbol XYZ\nvenue EAST latency=1100ms\naway EAST XYZ - 100@10.01", data="data")
    member = Member(server.fix_port)
    member.send_order(order("A", "buy", 100, "10.01"))
    while not member.reports("F"):
        member.read()
    assert fills_and_their_reports(server.folder / "data") == [(1, 1)]


def test_a_wait_in_which_nothing_happens_outlasts_a_crash(serve):
    server = serve("", "start 2026-03-06 10:00:00\nsymbol XYZ\npause", data="data")
    assert request(server, "/script", "wait 1h")[0] == 200
    server.kill()
    del server.args[-2:]
    (server.folder / "market.toml").write_text('[home]\nhours = "always"\n')
    server.start()
    assert request(server, "/market")[1]["time"].startswith("2026-03-06T11:0")
    assert "hours are still regular" in server.log


@pytest.mark.parametrize("script", [(), ("--script", "a.scn")])
def test_a_data_directory_that_cannot_be_reached_is_one_line(tmp_path, script):
    (tmp_path / "a.scn").write_text("symbol XYZ\n")
    assert "cannot be written" in refusal(tmp_path, *PORTS, *script, "--data", "x" * 300)


def test_a_fast_clock_stops_at_the_end_of_2090():
    pace = Pace(NEVER)
    assert pace.now() == eastern.instant(date(2091, 1, 1), 0)
    assert pace.seconds_until(pace.now() + 1) > 3600


def test_a_fill_from_a_remote_venue_is_stored_in_one_batch_with_its_report(tmp_path):
    with Venue() as venue, Market(tmp_path, home_config(venue.port), data="data") as home:
        venue.admit()
        venue.snapshot("XYZ", "269=1|270=10.01|271=100")
        home.run("expect nbbo XYZ ask=10.01")
        member = Member(home.fix_port)
        member.send_order(order("A", "buy", 100, "10.01"))
        venue.report(venue.take("D", "55=XYZ"), "150=F|39=2|32=100|31=10.01|14=100")
        while not member.reports("F"):
            member.read()
        assert fills_and_their_reports(tmp_path / "data") == [(1, 1)]


def test_the_default_market_is_not_added_to_one_that_a_script_made(serve):
    server = serve(script="symbol XYZ\nbuy B1 ALPHA 100 XYZ 500", data="data")
    server.kill()
    del server.args[-2:]
    server.start()
    assert "IMKT (home), SIP (feed)" in server.log
    assert "symbols       XYZ\n" in server.log
