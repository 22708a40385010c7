from tests.gateway.trading.cboe.pit import CALL50

QUOTE = "quote Q MM2 ABC 1000@19.95 1000@20.00\n"


def test_a_block_cross(pit, later):
    pit.play(QUOTE)
    alpha = pit.logon(later)
    alpha.cross(
        "X1", "ABC", "20.00", ["54=1|11=B|1=ACCT|38=5000|528=A", "54=5|11=S|38=5000"], "549=1|550=0|59=3"
    )
    alpha.expect("8", "11=B|150=0|548=X1|1=ACCT")
    alpha.expect("8", "11=S|150=0|548=X1|54=5")
    alpha.fill("11=B|32=5000|39=2")
    alpha.fill("11=S|32=5000|39=2")
    alpha.send("H", "11=S|55=ABC|54=5")
    alpha.expect("8", "11=S|39=2")
    for number, (reason, price, qty, other, contra) in enumerate([
        ("cross-size", "20.00", 4000, 4000, "S1"),
        ("trade-through", "20.01", 5000, 5000, "S2"),
        ("quantity", "20.00", 6000, 5000, "S3"),
        ("duplicate-id", "20.00", 5000, 5000, "S"),
        ("duplicate-id", "20.00", 5000, 5000, "B4"),
    ]):  # fmt: skip
        alpha.cross("X2", "ABC", price, [f"54=1|11=B{number}|38={qty}", f"54=2|11={contra}|38={other}"])
        answers = {(each[54], each[39], each[58].partition(":")[0]) for each in alpha.sync()}
        assert answers == {("1", "8", reason), ("2", "8", reason)}
    alpha.cross("X3", "ABC", "20.00", ["54=1|11=ONE|38=5000"])
    alpha.expect("j", "379=X3")


def test_a_cross_in_open_outcry(pit, version):
    pit.play(f"quote Q MM3 {CALL50} 50@2.00 50@2.20")
    broker, crowd = pit.logon(version), pit.logon(version, "MM2")
    crowd.rest("C1", 1, 40, "2.10", "7013=Y", CALL50)
    crowd.rest("C2", 1, 40, "2.10", "7013=T", CALL50)
    if broker.old:
        broker.order("O", 8, 100, "2.10", "7015=2|204=0", CALL50)
    else:
        sides = ["54=1|11=O.contra|38=100", "54=2|11=O|38=100|528=A"]
        broker.cross("X", CALL50, "2.10", sides, "549=4|550=2")
    last = {each[11]: (each[54], each[14], each[39]) for each in broker.sync()}
    assert last == {"O": ("2", "100", "2"), "O.contra": ("1", "40", "C")}
    assert [each[14] for each in crowd.sync()] == ["30"] * 4
