from intermarket.config import Config
from tests.intermarket.journal.markets import TRADES, change, market_in, run


def test_a_changed_configuration_leaves_history_and_resting_orders_alone(tmp_path):
    old = Config(named={("symbol", "XYZ"): {}, ("symbol", "OLD"): {}, ("member", "A"): {"routing": "no"}})
    run(
        tmp_path,
        "buy B1 C 50 XYZ 10.01\nbuy B2 C 70 XYZ 10.01\nsell S1 B 20 XYZ 10.01\nbuy B3 C 9 OLD 1",
        old,
    )
    new = Config(named={("symbol", "XYZ"): {"tick": "0.05", "lot": "10"}, ("symbol", "NEW"): {}})
    run(
        tmp_path,
        """
        expect order B1 filled=20 leaves=30
        expect nbbo XYZ bid=10.01
        expect bbo OLD bid=9@1
        buy B4 A 100 XYZ 10.01
        expect rejected order=B4 reason=tick
        sell S2 A 40 XYZ 10.00
        expect trade id=T2 buy=B1 qty=30 price=10.01
        expect trade id=T3 buy=B2 qty=10
        buy B5 A 1 NEW 1
        expect accepted order=B5
        """,
        new,
        notes=(notes := []),
    )
    assert notes == ["no longer configured, but kept in the data until --fresh: symbol OLD"]


def test_a_rulebook_with_no_place_for_open_orders_waits(tmp_path):
    run(tmp_path, "buy M A 100 XYZ market mpm", Config(named={("symbol", "XYZ"): {}}))
    stoc = Config(named={("symbol", "XYZ"): {"rulebook": "stoc"}})
    run(tmp_path, "expect order M leaves=100\ncancel M", stoc, notes=(notes := []))
    assert notes == ["symbol XYZ keeps its earlier keys: the new ones have no place for its open orders"]
    assert run(tmp_path, "", stoc).market.home.listings["XYZ"].spec.rulebook == "stoc"


def test_recovery_matches_nothing(tmp_path):
    run(tmp_path, TRADES)
    with market_in(tmp_path) as stage:
        assert stage.market.ledger.events == []
        assert [stage.order(f"B{n}").filled for n in (0, 9, 10)] == [200, 200, 0]
    change(tmp_path, "DELETE FROM event_keys")  # nor does it read an event
    run(tmp_path, "expect bbo XYZ bid=2000@10.01")


def test_a_class_keeps_its_series_and_a_strategy_its_legs(tmp_path):
    def config(strikes, legs):
        chain = {"strikes": strikes, "expiries": "2036-01-18", "makers": "MM"}
        return Config(named={("class", "XYZ"): chain, ("strategy", "V"): {"legs": legs}})

    low, high = "XYZ360118C00050000", "XYZ360118C00055000"
    run(tmp_path, f"buy B A 1 {high} 1.00\nbuy C A 1 V 0.50", config("50,55", f"+1 {low},-1 {high}"))
    run(
        tmp_path,
        "expect order B leaves=1\nexpect order C leaves=1",
        config("50", f"+2 {low},-1 {high}"),
        notes=(notes := []),
    )
    assert [note.split()[0] for note in notes] == ["class", "strategy"]
