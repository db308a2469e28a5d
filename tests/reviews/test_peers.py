"""A filing's assumptions beside the season's others, and beside its own earlier years."""

from datetime import date

import pytest

from ratecalc.generator import Market, uploads
from ratecalc.generator.padding import plant
from reviews.models.digests import Digest
from tests.support.application.app import actuary_of, pages_as, sent
from tests.support.application.decisions import approve
from tests.support.application.publication import filed


def test_the_department_sees_the_peers_and_the_objection_names_none(db, reviewer):
    central = sent("khpc-2020")
    for number, trend in enumerate((0.0411, 0.0422, 0.0433, 0.0444)):
        other = filed(f"9000{number}", 0.05, effective=date(2020, 1, 1))
        Digest.objects.filter(submission=other.latest).update(profile_data={"trend": trend})

    page = pages_as(reviewer).get(central.url("peers"))

    places = {place["spread"].measure.name: place for place in page.context["places"]}
    assert (places["trend"]["mark"], places["other"]["value"]) == ("High", 1)
    assert all(shown in page.text for shown in ("4.11%", "Ask for support"))
    assert [word for word in places["trend"]["request"].split() if "%" in word] == ["7.88%"]
    issuer = pages_as(actuary_of("khpc-2020"))
    assert issuer.get(central.url("peers")).status_code == 403
    assert "4.11%" not in issuer.get(central.url("findings")).text


@pytest.mark.slow
def test_an_approved_filing_is_held_against_the_experience_of_its_year(db):
    market = Market(issuers=1, plans=1)
    (issuer,) = market.issuers
    then = plant(market.filing(issuer, 2022)[-1], "other", 0.2).submission
    approve(sent(issuer.id, uploads=uploads(then)))

    now = sent(issuer.id, uploads=uploads(market.filing(issuer, 2024)[-1]))

    finding = now.analysis.findings.get(rule="review.actual-to-priced")
    assert f"priced allowed claims PMPM at ${then.pricing.index_rate:.2f}" in finding.message
