import pytest

from tests.support.control import request


def test_openapi_describes_what_is_answered(market, symbol):
    document = market.get("/openapi.json")
    answer = document["paths"]["/nbbo/{symbol}"]["get"]["responses"]["200"]["content"]["application/json"]
    schema = document["components"]["schemas"][answer["schema"]["$ref"].rpartition("/")[2]]
    assert set(schema["properties"]) == set(market.get(f"/nbbo/{symbol}"))
    assert set(document["paths"]["/script"]["post"]["responses"]) == {"200", "409", "422", "default"}
    assert set(document["paths"]["/orders"]["get"]["responses"]) == {"200", "default"}


@pytest.mark.parametrize(
    ("path", "status", "cause"),
    [
        ("/books/NONE", 404, "not listed"),
        ("/orders/A/1", 404, "no order 'A/1'"),
        ("/trades?venue=MARS", 404, "no venue 'MARS'"),
        ("/orders?limit=0", 400, "limit"),
        ("/orders?membr=A", 400, "did you mean 'member'"),
        ("/nbbo/XYZ?venue=EAST", 400, "unknown parameter 'venue'"),
        ("/events?after=x", 400, "after"),
        ("/connections/none", 404, "no session"),
        ("/script", 405, "there is no GET /script"),
        ("/console/..%2Fapp.py", 404, "there is no"),
    ],
)
def test_bad_requests_say_why(server, path, status, cause):
    found, problem = request(server, path)
    assert found == status
    assert cause in problem["error"]
