from datetime import date

import pytest

from ratecalc.counties import find_county
from ratecalc.household import Member
from reviews.models.approved_rates import ApprovedPlan, ApprovedRate
from reviews.quotes import quote
from tests.support.app import sent
from tests.support.decisions import approve
from tests.support.publication import release

pytestmark = pytest.mark.django_db


def test_the_public_is_quoted_once_the_market_is_released():
    approve(sent("khpc-2020"))
    family = [Member(age) for age in (45, 43, 19, 17, 15, 10)]
    asked = find_county("Lancaster"), date(2020, 1, 1), "individual", family
    assert quote(ApprovedRate.objects.public(), *asked) == []
    assert not ApprovedPlan.objects.public()
    release(2020)
    quotes = {each.plan.metal: each for each in quote(ApprovedRate.objects.public(), *asked)}
    assert quotes["Bronze"].cents == 174314
    assert (quotes["Bronze"].needs_exemption, quotes["Catastrophic"].needs_exemption) == (0, 1)
    assert [len(plan.counties) for plan in ApprovedPlan.objects.public()] == [21, 21]
