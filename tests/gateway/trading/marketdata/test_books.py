import random


def picture(snapshot):
    return {(e[269], e[270], e[275]): e[271] for e in snapshot.group(269) if e[269] != "2"}


def apply(book, refresh):
    """Returns the shares traded. An entry that does not fit the book is a fault."""
    traded = 0
    for entry in refresh.group(279):
        key = (entry[269], entry[270], entry[275])
        if entry[269] == "2":
            traded += int(entry[271])
            continue
        assert (key in book) == (entry[279] != "0"), entry
        if entry[279] == "2":
            del book[key]
        else:
            book[key] = entry[271]
    return traded


def test_hidden_interest_never_shows(floor, alpha):
    floor.play("away EAST XYZ 100@9.90 100@10.10\nbuy R BETA 900 XYZ 10.00 display=200")
    alpha.subscribe("M")
    assert picture(alpha.expect("W", "262=M|55=XYZ")) == {("0", "10.00", "IMKT"): "200"}
    floor.play("buy M BETA 500 XYZ market mpm\nsell S BETA 500 XYZ 9.00 stop=9.50\nreplace R qty=800")
    assert alpha.sync() == []


def test_the_feed_names_each_quote_s_venue(floor, version):
    floor.play("away EAST XYZ 100@9.98 200@10.02\naway WEST XYZ 300@9.97 100@10.02\nbuy B BETA 150 XYZ 9.99")
    feed = floor.logon(version, venue="SIP")
    feed.subscribe("TOP", "01", depth=1, how=0)
    offers = {("1", "10.02", "EAST"): "200", ("1", "10.02", "WEST"): "100"}
    assert picture(feed.expect("W")) == {("0", "9.99", "IMKT"): "100", **offers}
    feed.subscribe("ALL")
    book = picture(feed.expect("W"))
    assert len(book) == 5
    floor.play("away WEST XYZ - -\nprint EAST XYZ 700@10.00\ncancel B")
    assert sum(apply(book, refresh) for refresh in feed.sync()) == 700
    assert book == {("0", "9.98", "EAST"): "100", ("1", "10.02", "EAST"): "200"}


def test_an_away_venue_s_book_in_full_refreshes_until_unsubscribed(floor, version):
    east = floor.logon(version, venue="EAST")
    east.subscribe("M", more="265=0")
    east.expect("W", "268=0")
    floor.play("away EAST XYZ 100@9.98 -\naway WEST XYZ 100@9.97 -\nprint EAST XYZ 50@9.99")
    assert [each.all(270) for each in east.sync()] == [["9.98"], ["9.98", "9.99"]]
    east.subscribe("M", how=2)
    assert east.sync() == []
    floor.play("away EAST XYZ - -")
    assert east.sync() == []


def test_a_rebuilt_book_equals_a_snapshot_after_10_000_orders(floor):
    rng = random.Random(611)
    trader = floor.logon("FIX.4.4")
    watchers = [(floor.logon("FIX.4.2", "BETA"), 0), (floor.logon("FIXT.1.1", "GAMMA"), 3)]
    watchers.append((floor.logon("FIX.4.4", "DELTA", "SIP"), 0))
    books = []
    for watcher, depth in watchers:
        watcher.subscribe("M", depth=depth)
        books.append(picture(watcher.expect("W")))
    traded = [0] * len(watchers)
    for batch in range(100):
        lines = []
        for n in range(batch * 100, batch * 100 + 100):
            side = rng.choice(["buy", "sell"])
            cents = 1000 + rng.randint(-4, 12) * (1 if side == "sell" else -1)
            option = rng.choice(["", "", "", "display=100", "ioc", "post-only"])
            lines.append(f"{side} O{n} X {rng.randint(1, 9) * 50 + 50} XYZ {cents / 100:.2f} {option}")
            if rng.random() < 0.3:
                lines.append(f"cancel O{rng.randint(max(0, n - 50), n)}")
        size = rng.choice([5, 30, 200])
        for start in range(0, len(lines), size):
            floor.play_as_one_batch(lines[start : start + size])
        trader.order(f"F{batch}", 1 + batch % 2, 100, "10.00")
        trader.sync()
        for index, (watcher, _) in enumerate(watchers):
            traded[index] += sum(apply(books[index], refresh) for refresh in watcher.sync())
    for (watcher, depth), book in zip(watchers, books, strict=True):
        watcher.subscribe("S", depth=depth, how=0)
        assert picture(watcher.expect("W")) == book
    assert [len(books[0]) > 10, len(books[1]), len(books[2])] == [True, 6, 2]
    assert traded == [sum(trade.qty for trade in floor.market.home.trades)] * 3
