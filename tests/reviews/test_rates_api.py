import pytest

from filings.models.tokens import Scope
from tests.support.app import actuary_of, api_as, sent
from tests.support.decisions import approve

pytestmark = pytest.mark.django_db


def test_only_the_approved_submissions_filed_rates_are_served(reviewer, client):
    sent("khpc-2020")
    approve(sent("upmc-2019-revised", sent("upmc-2019-initial").filing))
    rates = api_as(reviewer).get("/api/v1/rates/").json()["results"]
    assert {rate["plan_id"] for rate in rates} == {"62560PA0030003"}
    assert sum(len(rate["non_tobacco"]) for rate in rates) == 204
    assert rates[0]["non_tobacco"][rates[0]["ages"].index("21")] == "230.73"
    for other in (client, api_as(reviewer, [Scope.FILINGS]), api_as(actuary_of("khpc"))):
        assert other.get("/api/v1/rates/").json()["results"] == []
