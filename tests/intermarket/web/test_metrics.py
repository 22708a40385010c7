from prometheus_client.parser import text_string_to_metric_families

from tests.support.control import request


def test_metrics_count_trades(server, market, symbol):
    def trades():
        families = text_string_to_metric_families(request(server, "/metrics")[1])
        samples = [sample for family in families for sample in family.samples]
        return next(
            each.value for each in samples if each[:2] == ("intermarket_trades_total", {"venue": "IMKT"})
        )

    before = trades()
    market.script(f"buy {symbol}B A 100 {symbol} 10\nsell {symbol}S B 100 {symbol} 10")
    assert trades() == before + 1
