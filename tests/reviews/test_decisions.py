from datetime import date

import pypdfium2
import pytest
from django.core.exceptions import PermissionDenied

from filings.errors import Refused
from filings.models.analyses import Analysis, JobStatus
from filings.models.filings import Filing, Status
from filings.prior import last_years_submission
from filings.services.parameters import set_parameter
from ratecalc.estimates.registry import TOPICS
from ratecalc.market.profile import Profile
from ratecalc.rules import RULES
from ratecalc.templates import FIELDS
from reviews.decisions.checklist import checklist
from reviews.decisions.factors import FACTORS
from reviews.decisions.readiness import standing_recommendation
from reviews.decisions.summary import Effect, effect_as_decided, summary_pdf
from reviews.desk.queue import queue
from reviews.market.entries import Market
from reviews.models.approved_rates import ApprovedRate
from reviews.models.decisions import Conclusion, Outcome
from reviews.models.triage import Verdict
from reviews.services.decisions import decide, open_errors
from reviews.services.reopening import reopen, withdraw
from reviews.services.triage import assess
from reviews.services.working_papers import check_factor, recommend
from tests.support.application.app import actuary_of, api_as, fresh, pages_as, run_jobs, sent
from tests.support.application.decisions import approve, disapprove, filed, in_days, objected, unrun

pytestmark = pytest.mark.django_db


def text_of(content):
    pages = pypdfium2.PdfDocument(content)
    return " ".join(" ".join(page.get_textpage().get_text_range().split()) for page in pages)


def test_approval_needs_an_analysis_and_rates():
    with pytest.raises(Refused, match="has not finished"):
        approve(filed().latest)
    with pytest.raises(Refused, match="no rates table"):
        approve(sent("khpe-2024"))


def test_each_error_is_dismissed_or_waived(reviewer, supervisor):
    submission = sent("upmc-2019-revised")
    first, *others = [error.pk for error in open_errors(submission)]
    waivers = dict.fromkeys(others, "Immaterial.")

    def attempt(waivers):
        return decide(
            supervisor,
            submission,
            Outcome.APPROVED,
            "It holds.",
            waivers=waivers,
            rule_waivers=unrun(submission),
        )

    for wanting in (waivers, waivers | {first: "  "}):
        with pytest.raises(Refused, match="Still open"):
            attempt(wanting)
    with pytest.raises(Refused, match="not of the latest analysis"):
        attempt(waivers | {first: "Immaterial.", 10**9: "Of another filing."})
    assert queue(reviewer).get().open_errors == len(others) + 1

    assess(reviewer, submission, [first], Verdict.DISMISSED, "A misprint.")
    assert queue(reviewer).get().open_errors == len(others)
    assert queue(actuary_of("upmc")).get().open_errors == len(others) + 1
    assert sorted(attempt(waivers).waivers.values_list("finding", flat=True)) == sorted(others)


def test_an_open_letter_is_overridden_only_on_purpose(supervisor):
    submission = sent("khpc-2020")
    letter = objected(submission.filing)
    waivers = {error.pk: "A label." for error in open_errors(submission)}
    with pytest.raises(Refused, match="awaits its answers"):
        decide(supervisor, submission, Outcome.APPROVED, "It holds.", waivers=waivers)
    approve(submission)
    letter.refresh_from_db()
    assert not letter.is_open


def test_a_revision_overtakes_the_review_of_the_submission_before(reviewer, supervisor):
    initial = sent("upmc-2019-initial")
    check_factor(reviewer, initial, "trend", Conclusion.CONCERN, "Too steep.")
    recommend(reviewer, initial, Outcome.APPROVED, "Near enough.")
    revised = sent("upmc-2019-revised", initial.filing)
    assert standing_recommendation(revised.filing) is None
    trend = checklist(revised)[0]
    assert (trend.check, trend.earlier.note) == (None, "Too steep.")

    posted = {"move": "decide", "outcome": "approved", "reasons": "Typed at length."}
    page = pages_as(supervisor).post(initial.url("decision"), posted).text
    assert "Submission 1 is not the latest" in page
    assert "Typed at length." in page
    assert not initial.filing.dispositions.exists()

    # The filed averages are 11.73% and 12.12%. The revision needs $424.73 PMPM over 36 member
    # months, so the request would have raised 424.73 × 36 × (1 − 1.1173 / 1.1212) = $53 less.
    disposition = approve(revised)
    assert effect_as_decided(disposition).saved == Market(2019, "individual").saved == -53
    text = text_of(summary_pdf(disposition))
    for part in ("+11.73%", "+12.12%", "Premium added", "$53", "It holds.", "62560PA0030003"):
        assert part in text
    assert "It does not move a rate." in text
    assert "Too steep" not in text
    assert "Near enough" not in text


@pytest.mark.parametrize(
    ("requested", "final", "premium", "saving"),
    [
        (0.10, 0.06, 530.0, ("Premium saved", "$240,000")),
        (-0.02, -0.03, 485.0, ("Premium saved", "$60,000")),
        (0.05, 0.05, None, ("Premium saved", "$0")),
        (0.10, 0.06, None, ("Premium saved", "–")),
        (None, 0.06, 500.0, ("Premium saved", "–")),
    ],
)
def test_premium_saved(requested, final, premium, saving):
    """Before the change the premium was $500, so a point is worth $60,000."""
    approved = Profile(rate_change=final, premium=premium, member_months=12_000)
    assert Effect(None, None, requested, approved).saving == saving


def test_reasons_stay_text_in_the_summary(supervisor):
    reasons = '<b>Excessive</b> & <img src="none.png"/>\n\n' + "word " * 3000
    disposition = decide(supervisor, filed().latest, Outcome.DISAPPROVED, reasons)
    text = text_of(summary_pdf(disposition))
    assert '<b>Excessive</b> & <img src="none.png"/>' in text
    assert "Premium saved" not in text


def test_reopened_rates_stand_until_the_next_approval(supervisor):
    initial = sent("upmc-2019-initial")
    filing, following = initial.filing, filed("62560", date(2020, 1, 1))
    first = approve(initial)
    assert following.latest.analyses.get().status == JobStatus.QUEUED

    reopen(supervisor, filing, "The reinsurance terms changed.")
    assert initial.analyses.count() == 1
    assert filing.review.deemer_date == in_days(45)
    revised = sent("upmc-2019-revised", filing)
    disapprove(revised)
    assert {rate.disposition for rate in ApprovedRate.objects.in_force()} == {first}
    assert last_years_submission(following) == initial

    reopen(supervisor, filing, "On appeal.")
    second = approve(revised)
    assert {rate.disposition for rate in ApprovedRate.objects.in_force()} == {second}
    assert first.rates.exists()
    assert last_years_submission(following) == revised
    listed = api_as(actuary_of("upmc")).get(f"/api/v1/filings/{filing.pk}/decisions/").json()
    assert [(each["outcome"], each["reopened_because"]) for each in listed["results"]] == [
        ("approved", "The reinsurance terms changed."),
        ("disapproved", "On appeal."),
        ("approved", None),
    ]


def test_findings_are_frozen_by_a_decision_and_renewed_by_reopening(supervisor):
    submission = sent("khpc-2020")
    disposition = approve(submission)
    set_parameter(supervisor, 2020, "high_trend", 0.01, "Bulletin")
    assert Analysis.objects.count() == 1
    reopen(supervisor, submission.filing, "The threshold changed.")
    run_jobs()
    assert fresh(submission).analysis != disposition.analysis == submission.analysis
    assert disposition.waivers.get().finding.analysis == disposition.analysis


def test_a_filing_made_since_blocks_reopening(supervisor):
    filing = filed()
    disapprove(filing.latest)
    filed()
    with pytest.raises(Refused, match="another filing"):
        reopen(supervisor, filing, "On appeal.")


def test_only_its_own_issuer_withdraws():
    filing = filed()
    with pytest.raises(PermissionDenied):
        withdraw(actuary_of("62560"), filing, "Not ours.")
    withdraw(actuary_of("53789"), filing, "We leave the market.")
    assert Filing.objects.get().status == Status.WITHDRAWN


def test_the_factors_name_only_what_exists():
    assert len(FACTORS) == 15
    for factor in FACTORS.values():
        assert set(factor.rules) <= set(RULES)
        assert set(factor.opinions) <= set(TOPICS)
        assert all(len(k.members) == len(FIELDS[k.field].dimensions) for k in factor.figures)


def test_from_the_checklist_to_approval_by_the_api(reviewer, supervisor):
    submission = sent("khpc-2020")
    api, below = api_as(reviewer), f"/api/v1/filings/{submission.filing_id}/submissions/1/"
    assert api.put(f"{below}factors/trend/", {"conclusion": "concern"}).status_code == 409
    assert api.put(f"{below}factors/trend/", {"conclusion": "supported"}).status_code == 204
    factors = {each["id"]: each for each in api.get(f"{below}factors/").json()["results"]}
    assert all(each["figures"] and each["rules"] for each in factors.values())
    assert factors["trend"]["conclusion"] == "supported"
    assert factors["trend"]["pages"] == ["memorandum.pdf, page 1"]
    assert round(factors["cost-sharing"]["figures"][0]["value"], 3) == 0.704
    assert factors["past-trend"]["rules"]["tie.prior-year"] == "not_run"

    said = {"outcome": "approved", "reasons": "It holds."}
    for _ in range(2):
        assert api.post(f"{below}recommendation/", said).status_code == 201
    assert submission.filing.events.filter(kind="recommended").count() == 1
    api = api_as(supervisor)
    ready = api.get(f"{below}decision/").json()
    assert ready["recommendation"]["author"] == "reviewer"
    assert api.post(f"{below}decision/", said, format="json").status_code == 409
    waivers = [{"finding": pk, "reason": "A label."} for pk in ready["open_errors"]]
    said["waivers"] = waivers
    none_waived = api.post(f"{below}decision/", said | {"rule_waivers": []}, format="json")
    assert "law.out-of-pocket" in none_waived.text
    said["rule_waivers"] = [each | {"reason": "By hand."} for each in ready["unrun_rules"]]
    made = api.post(f"{below}decision/", said, format="json").json()
    assert {each["reason"] for each in made["rule_waivers"]} == {"By hand."}
    assert made["determination"] is None
    assert (made["effect"]["decided_change"], made["effect"]["premium_saved"]) == (-0.0798, "0.00")
    assert made["waivers"][0]["reason"] == "A label."
