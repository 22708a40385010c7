def test_risk_checks_apply_to_orders_and_replaces(floor, alpha):
    floor.play("member ALPHA max-order-qty=1000 max-order-value=5000 price-collar=5%")
    alpha.order("M", 1, 100)
    assert "no price" in alpha.expect("8", "150=8")[58]
    floor.play("away EAST XYZ 100@9.90 100@10.00")
    for id, (side, qty, price, text) in enumerate(
        [
            (1, 1001, "1.00", "1000 shares"),
            (1, 501, None, "5010.00"),
            (2, 600, "5.00", "5940.00"),
            (1, 100, "10.51", "price-collar"),
            (2, 100, "9.40", "price-collar"),
        ]
    ):
        alpha.order(id, side, qty, price)
        assert text in alpha.expect("8", "150=8")[58]
    alpha.rest("A", 1, 1000, "5.00")
    alpha.replace("B", "A", 1, 1000, "5.01")
    assert "max-order-value" in alpha.expect("9")[58]
    alpha.rest("C", 1, 100, "10.50")
