"""A filing's variants and crosswalk, as the Department sees them."""

import pytest

from filings.models.people import Carrier, Role
from filings.services.drafts import start_filing
from filings.services.submitting import submit
from filings.web.flows import MOST_BANDS, flow_chart
from ratecalc import generator
from tests.support.application.app import fresh, pages_as, run_jobs, sent, user
from tests.support.engine.designs import OVERHAULED, submission

pytestmark = pytest.mark.django_db


def test_the_pages_show_a_variants_fault_and_where_members_go(reviewer):
    filing, actuary = submission(OVERHAULED), user("actuary", Role.ACTUARY)
    actuary.carriers.add(Carrier.objects.create(issuer_id=filing.issuer.id, name="Fictional"))
    draft = start_filing(actuary, generator.uploads(filing))
    run_jobs()
    submit(actuary, fresh(draft))
    pages = pages_as(reviewer)

    benefits = pages.get(draft.url("variants"), {"plan": "00102PA0010001"}).context["benefits"]
    specialist = [(each.text, each.disputed) for each in dict(benefits)["Specialist Visit copay"]]
    assert specialist[-3:] == [("$80", False), ("$90", True), ("$20", False)]
    assert pages.get(draft.url("variants"), {"plan": "another"}).status_code == 404
    crosswalk = pages.get(draft.url("crosswalk")).text
    for words in ("Same plan, called new", "Another metal", "No plan", '<svg class="flows"'):
        assert words in crosswalk
    assert "With mapped plans" in pages.get(draft.url("summary")).text


def test_an_analysis_by_an_earlier_release_still_has_a_crosswalk(reviewer):
    filed = sent("khpc-2020")
    stored = filed.analysis.report.pop("crosswalk")
    filed.analysis.save()
    assert pages_as(reviewer).get(filed.url("crosswalk")).context["crosswalk"] == stored
    assert "No Plans &amp; Benefits" in pages_as(reviewer).get(filed.url("variants")).text


def test_many_plans_are_drawn_by_metal():
    move = {"old_metal": "Gold", "new_id": None, "basis": "crosswalk", "members": 10}
    chart = flow_chart([move | {"old_id": str(n)} for n in range(MOST_BANDS + 1)], {})
    ends = [(end.label, end.members) for end in (*chart.left, *chart.right)]
    assert ends == [("Gold plans", 250), ("No plan", 250)]
