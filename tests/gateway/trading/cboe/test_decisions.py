from tests.gateway.trading.cboe.pit import CALL50, CALLS

QUOTE = "quote Q MM2 ABC 1000@19.95 1000@20.00\n"


def test_the_dpm_decides_by_hand(pit, version):
    pit.play(
        "symbol MAN rulebook=stoc dpm=MM1 makers=MM2 dpm-action=manual\naway EAST MAN 100@9.90 500@10.00"
    )
    pit.play("buy B1 BETA 200 MAN 10.05\nwait 1s")
    dpm, other = pit.logon(version, "MM1"), pit.logon(version, "MM2")
    asked = f"131={dpm.expect('R', f'55=MAN|54=1|38=200|{140 if dpm.old else 44}=10.05')[131]}"
    other.quote("D", None, None, asked, "MAN")
    other.refused("too-late")
    dpm.quote("D", None, "100@10.00", asked, "MAN")
    dpm.refused("not-eligible")
    dpm.quote("D", None, "200@10.01", asked, "MAN")
    assert "10.00" in dpm.refused("price")
    dpm.quoted("D", None, "200@10.00", asked, "MAN")
    dpm.fill("32=200|31=10.00|58=step-up")

    pit.play("buy B2 BETA 100 MAN market\nwait 1s")
    asked = f"131={dpm.expect('R', '38=100')[131]}"
    dpm.send(*(("S", f"{asked}|117=D|55=MAN") if dpm.old else ("AG", f"{asked}|658=10|146=1|55=MAN")))
    dpm.expect("b", "297=0")
    pit.play("expect routed order=B2 venue=EAST qty=100")


def test_the_next_lmm_is_told_what_waits(pit):
    pit.play("symbol TURN rulebook=stoc lmms=MM1,MM2 lmm-turn=1m dpm-action=manual flash=0s")
    relief = pit.logon("FIX.4.4", "MM2")
    pit.play("away EAST TURN 100@9.90 500@10.00\nbuy B1 BETA 200 TURN 10.05\nwait 1m")
    relief.expect("B", "148=Appointment: lmm|55=TURN")
    assert relief.expect("R", "55=TURN|38=200")[131].startswith("REFERRED-")


def test_a_directed_order_is_released_or_improved(pit, version):
    pit.play(CALLS)
    alpha, maker, rival = (
        pit.logon(version),
        pit.logon(version, "MM1"),
        pit.logon(version, "MM2", fields="7011=Y"),
    )
    alpha.rest("A", 1, 10, "2.20", "7006=MM1", CALL50)
    asked = maker.expect("R", "54=1|38=10")[131]
    assert asked.startswith("DIRECTED-")
    maker.quoted("PASS", None, None, f"131={asked}", CALL50)
    alpha.fill("11=A|31=2.20|39=2")

    alpha.rest("B", 1, 10, "2.20", "7006=MM1", CALL50)
    asked = maker.expect("R")[131]
    maker.quote("G", None, "10@2.20", f"131={asked}", CALL50)
    assert "at least a cent" in maker.refused("not-eligible")
    maker.quoted("G", None, "10@2.18", f"131={asked}", CALL50)
    maker.expect("8", "11=G|150=0|54=2|38=10|44=2.18")
    alpha.cancel("X", "B.contra", 2, CALL50)
    alpha.expect("9", "102=1")
    rival.expect("R", "131=PIM-A1|54=1")
    rival.quoted("R", None, "4@2.17", "131=PIM-A1", CALL50)
    pit.play("wait 1s")
    alpha.fill("11=B|32=4|31=2.17")
    alpha.fill("11=B|32=6|31=2.18")
    maker.fill("11=G|32=6")
    maker.expect("8", "11=G|150=C")
