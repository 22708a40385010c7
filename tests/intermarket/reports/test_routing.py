def test_the_routing_record_has_each_outcome_and_self_help_its_notices(report):
    script = (
        "venue EAST broker=ACME; symbol XYZ; away EAST XYZ - 200@10.01; buy B1 A 100 XYZ 10.01; wait 1s;"
        "buy B2 A 300 XYZ market; wait 1s; away EAST XYZ 900@9.99 -; fault EAST reject;"
        "sell S1 B 100 XYZ market; wait 2s; fault EAST silent; sell S2 B 100 XYZ 9.99;"
        "sell S3 B 100 XYZ 9.99; sell S4 B 100 XYZ 9.99; wait 2s"
    )
    answered = "2006-10-02T10:00:0{}.002000-04:00".format
    assert report("routing", script)[:4] == [
        f"10:00:00.000000,1,A,B1,buy,XYZ,100,10.01,iso,EAST,ACME,filled,100,10.01,0,,{answered(0)}",
        f"10:00:01.000000,2,A,B2,buy,XYZ,300,10.01,ioc,EAST,ACME,partly-filled,100,10.01,200,ioc,{answered(1)}",
        f"10:00:02.000000,3,B,S1,sell,XYZ,100,9.99,ioc,EAST,ACME,returned,0,,100,rejected,{answered(2)}",
        "10:00:04.000000,4,B,S2,sell,XYZ,100,9.99,iso,EAST,ACME,outstanding,0,,0,,",
    ]
    (notice,) = report("self-help", script)
    assert notice.startswith("10:00:05.000000,EAST,on,EAST is bypassed")
