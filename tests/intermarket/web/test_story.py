def test_an_orders_story_and_its_trade_follow_a_bust(market, swept):
    (trade,) = market.get(f"/trades?symbol={swept}")
    assert (trade["qty"], trade["exception"], trade["status"]) == (400, "sweep", "stands")
    market.script(f"bust {trade['id']}\nbuy {swept}.B ALPHA 1 {swept} 1")
    order = market.get(f"/orders/{swept}.B")
    assert (order["filled"], order["avg"], order["complete"]) == (200, "10.01", True)
    assert [step["text"] for step in order["story"]] == [
        "Accepted: buy 600 at 10.02",
        "Routed 200 at 10.01 to EAST as an ISO",
        f"Bought 400 at 10.02 from {swept}.S ({trade['id']}), under the sweep exception",
        "Filled 200 at 10.01 on EAST",
        f"{trade['id']} was busted",
        "Rejected (duplicate-id)",
    ]
    assert "611(b)(6)" in order["story"][2]["rule"]
    assert (
        market.get(f"/trades?symbol={swept}")[0]["status"]
        == market.get(f"/tape/{swept}")[1]["status"]
        == "busted"
    )


def test_a_strategys_story_names_its_legs(market):
    market.script("""
        symbol C50 rulebook=hybrid underlying=XYZ type=call strike=50 makers=MM1
        symbol C55 rulebook=hybrid underlying=XYZ type=call strike=55 makers=MM1
        strategy VERT +1 C50 -1 C55
        quote Q50 MM1 C50 20@2.00 5@2.20
        quote Q55 MM1 C55 5@1.00 20@1.10
        buy SPREAD ALPHA 5 VERT 1.20
        expect order SPREAD filled=5
    """)
    legs = [step["text"].split(" (")[0] for step in market.get("/orders/SPREAD")["story"][1:]]
    assert legs == ["C50 leg: bought 5 at 2.20 from Q50.ask", "C55 leg: sold 5 at 1.00 to Q55.bid"]
