"""Standing law with nothing set up, setting up a year, and waiving a rule that did not run."""

from dataclasses import replace
from datetime import date

import pytest
from django.urls import reverse
from lxml import html

from filings.errors import Refused
from filings.models.analyses import Analysis
from filings.models.parameters import ParameterChange
from filings.parameters import parameters_for
from filings.services import drafts
from filings.services.parameters import NewValue, set_parameter, set_parameters
from filings.services.submitting import submit
from ratecalc.generator import Market, uploads
from ratecalc.generator import pricing as generated_pricing
from reviews.decisions.summary import summary_pdf
from reviews.decisions.unrun import unrun_law
from reviews.models.decisions import Outcome
from reviews.services.decisions import decide, open_errors
from tests.reviews.test_decisions import text_of
from tests.support.application.app import actuary_of, api_as, fresh, pages_as, run_jobs, sent
from tests.support.application.decisions import approve, unrun

pytestmark = pytest.mark.django_db
YEAR = reverse("year", args=[2028])


def form_of(page, **typed):
    """What a browser would post from the page's last form."""
    return dict(html.fromstring(page.text).xpath("//main//form")[-1].form_values()) | typed


def value(name, year=2028):
    setting = parameters_for(year).setting(name)
    return setting and setting.value


def test_a_2030_filing_at_four_to_one_is_an_error_with_nothing_set_up(supervisor, monkeypatch):
    curve = generated_pricing.federal_curve(2030) | {"64 and over": 4.0}
    monkeypatch.setattr(generated_pricing, "federal_curve", lambda year: curve)
    market = Market(issuers=1, plans=1)
    usual = market._terms
    market._terms = lambda year: replace(usual(year), age_ratio=4)
    actuary = actuary_of(market.issuers[0].id)
    draft = drafts.start_filing(actuary, uploads(market.filings(2030)[0][-1]))
    run_jobs()
    submission = submit(actuary, fresh(draft))
    run_jobs()
    errors = open_errors(fresh(submission))
    assert "law.age-ratio" in {error.rule for error in errors}

    gaps = {each.rule: each.gap for each in unrun_law(fresh(submission))}
    assert "“Risk adjustment user fee” has no value for 2030" in gaps["law.fees"]
    waivers = {error.pk: "Let stand." for error in errors}
    all_but_one = unrun(submission) | {"law.fees": " "}
    with pytest.raises(Refused, match=r"Not run in full: law\.fees\."):
        decide(
            supervisor,
            submission,
            Outcome.APPROVED,
            "No.",
            waivers=waivers,
            rule_waivers=all_but_one,
        )
    with pytest.raises(Refused, match=r"Not run in full: .*law\.fees"):
        decide(supervisor, submission, Outcome.APPROVED, "No.", waivers=waivers)
    decision = approve(submission)
    for shown in (
        text_of(summary_pdf(decision)),
        pages_as(actuary).get(submission.url("decision")).text,
    ):
        assert "Checked by hand." in shown
        assert "has no value for 2030" in " ".join(shown.split())


def test_a_rule_newer_than_the_analysis_counts_as_not_run():
    submission = sent("khpc-2020")
    report = submission.analysis.report
    del report["rules"]["law.tobacco"]
    Analysis.objects.filter(pk=submission.analysis_id).update(report=report)
    assert "law.tobacco" in unrun(submission)


def test_a_year_is_set_up_on_one_page(supervisor):
    pages = pages_as(supervisor)
    blank = pages.get(YEAR)
    assert "$12,000" in blank.text
    assert "$3.84, the amount of 2025" in blank.text
    typed = {"out_of_pocket_maximum": "$12,600", "csr_factor": "1.22", "csr_factor_high": "1.3"}
    assert pages.post(YEAR, form_of(blank, **typed, publication_on="2027-07-17")).status_code == 302
    assert [value(name) for name in typed] == [12600, 1.22, 1.3]
    assert value("out_of_pocket_maximum", 2029) is None
    assert "ends on 8/16/2027, and the deemer date is 9/30/2027" in pages.get(YEAR).text

    # A tab opened before that saves only what was typed in it, and a second press adds nothing.
    for _ in range(2):
        pages.post(YEAR, form_of(blank, exchange_fee="3"))
    assert (value("exchange_fee"), value("csr_factor")) == (0.03, 1.22)
    assert ParameterChange.objects.count() == 4


@pytest.mark.parametrize(
    ("typed", "why"),
    [
        ({"csr_factor": "22"}, "Enter a value from 1.00 to 2.00"),
        ({"csr_factor": "1.3", "csr_factor_high": "1.22"}, "(1.30) cannot be above"),
        ({"morbidity_factor_high": "1.1"}, "needs “Morbidity factor” as well"),
        ({"reinsurance_attachment": "60000", "reinsurance_cap": "60000"}, "must be below"),
        ({"filings_due": "2027-08-01", "publication_on": "2027-07-17"}, "cannot be after"),
        ({"final_on": "2072-10-01"}, "must fall in 2027 or 2028"),
    ],
)
def test_what_cannot_hold_is_refused_whole_and_stays_typed(supervisor, typed, why):
    pages = pages_as(supervisor)
    page = pages.post(YEAR, form_of(pages.get(YEAR), exchange_fee="3%", **typed))
    assert why in page.text
    assert form_of(page)["exchange_fee"] == "3%"
    assert not ParameterChange.objects.exists()


def test_a_floor_cannot_pass_its_ceiling_in_any_year_that_it_reaches(supervisor):
    set_parameter(supervisor, 2031, "av_gold_high", 0.79, "A rule")
    with pytest.raises(Refused, match=r"In 2031, .* \(80%\) cannot be above"):
        set_parameter(supervisor, 2029, "av_gold_low", 0.80, "A rule", onward=True)
    both = [NewValue("av_gold_low", 0.83, "A rule"), NewValue("av_gold_high", 0.85, "A rule")]
    set_parameters(supervisor, 2029, both)
    assert [value("av_gold_low", year) for year in (2029, 2030)] == [0.83, 0.78]


def test_a_change_in_standing_law_reaches_the_open_filings_of_later_years(supervisor):
    submission = sent("khpc-2020")
    said = {"value": "2.5", "source": "A statute", "confirmed": "on", "onward": "on"}
    pages_as(supervisor).post(reverse("edit-parameter", args=[2019, "age_ratio"]), said)
    run_jobs()
    assert "law.age-ratio" in {error.rule for error in open_errors(fresh(submission))}
    set_parameter(supervisor, 2019, "age_ratio", None)
    run_jobs()
    assert "law.age-ratio" not in {error.rule for error in open_errors(fresh(submission))}


def test_a_pcori_amount_reaches_the_later_filings_that_are_judged_by_it(supervisor):
    sent("khpe-2024")
    counts = [set_parameter(supervisor, y, "pcori_fee", 3.1, "A notice") for y in (2020, 2022)]
    assert counts == [0, 1]


def test_a_year_is_set_up_by_the_api(supervisor):
    api, url = api_as(supervisor), "/api/v1/years/2028/"
    fee = {"name": "exchange_fee", "value": 0.03, "source": "The board"}
    assert api.post(url, {"figures": [fee | {"value": 3}]}, format="json").status_code == 409
    year = api.post(url, {"figures": [fee], "final_on": date(2027, 10, 1)}, format="json").json()
    figures = {each["name"]: each for each in year["figures"]}
    assert (year["final_on"], figures["exchange_fee"]["value"]) == ("2027-10-01", 0.03)
    maximum = figures["out_of_pocket_maximum"]
    assert (maximum["value"], maximum["last_year"], maximum["is_missing"]) == (None, 12000, True)


def test_a_script_of_the_first_release_still_approves_and_the_gaps_are_shown(supervisor):
    submission = sent("khpc-2020")
    waivers = [{"finding": error.pk, "reason": "A label."} for error in open_errors(submission)]
    said = {"outcome": "approved", "reasons": "It holds.", "waivers": waivers}
    route = f"/api/v1/filings/{submission.filing_id}/submissions/1/decision/"
    made = api_as(supervisor).post(route, said, format="json").json()
    listed = {each["rule"]: each["reason"] for each in made["rule_waivers"]}
    assert listed["law.cost-sharing-variants"] == "It holds."
