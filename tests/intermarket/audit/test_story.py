from intermarket.audit import explain, read_events
from tests.intermarket.audit.recorded import SWEEP, record, save


def test_a_story_has_the_nbbo_and_the_rule_at_each_step(tmp_path):
    (story,) = explain(read_events(save(record(SWEEP), tmp_path / "run")), "B1")
    assert [(step.event, step.bid, step.ask) for step in story.steps] == [
        ("accepted", 9_980_000, 10_010_000),
        ("routed", 9_980_000, 10_010_000),
        ("trade", 9_980_000, 10_010_000),
        ("fill", 9_980_000, 10_020_000),
        ("busted", 9_980_000, 10_020_000),
    ]
    assert story.steps[2].text == "bought 400@10.02 from S1 (T1)"
    assert "EAST's offer of 200@10.01" in story.steps[2].rule
    assert "Rule 611(b)(6)" in story.steps[2].rule
    assert all(step.rule for step in story.steps)
    assert list(story.as_json()) == ["order", "venue", "run", "story", "violations"]
