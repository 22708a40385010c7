from intermarket.experiment.plan import load_plan

BY_HAND = """
members = ["ALPHA"]
script = '''
symbol XYZ order-protection={protection}
away EAST XYZ 100@10.00 100@10.02
sell S1 BETA 500 XYZ 10.04
wait 1s
buy B1 ALPHA 300 XYZ market
wait 1s
away EAST XYZ 100@10.04 100@10.06
wait 1s
away EAST XYZ 100@10.00 100@10.02
buy B2 ALPHA 200 XYZ 10.00
wait 1s
sell S2 BETA 100 XYZ 10.00
'''
[grid]
protection = [true, false]
"""


def plan_of(text, tmp_path):
    (tmp_path / "plan.toml").write_text(text)
    return load_plan(tmp_path / "plan.toml")
