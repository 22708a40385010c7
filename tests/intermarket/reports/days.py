"""Scripts that several reports are made from."""

DAY = """
venue EAST broker=ACME
symbol XYZ
sell S1 BETA 100 XYZ 10.00
sell S2 ALPHA 100 XYZ 10.01
sell S3 BETA 300 XYZ 15.00
away EAST XYZ - 100@10.02
buy B1 ALPHA 400 XYZ market
buy B2 GAMMA 200 XYZ 15.00
wait 5ms
adjust T3 qty=50 price=10.50
bust T4
"""
OPTIONS = (
    "member R accepts-payment=yes; symbol C50 rulebook=hybrid underlying=XYZ type=call strike=50 makers=MM1"
    " marketing-fee=0.65 sal=1s; quote Q1 MM1 C50 50@1.00 50@1.20;"
)
