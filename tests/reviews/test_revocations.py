"""What becomes of approved rates after a reopening, and taking them out of force."""

from datetime import date

import pypdfium2
import pytest

from filings.prior import last_years_submission
from reviews.decisions.summary import summary_pdf
from reviews.models.approved_rates import ApprovedRate
from reviews.models.notifications import Notification
from reviews.services.reopening import reopen, withdraw
from tests.support.application.app import actuary_of, api_as, pages_as, sent
from tests.support.application.approved import approved, prices, pull, rate_set
from tests.support.application.decisions import approve, filed
from tests.support.application.publication import release

pytestmark = pytest.mark.django_db


def text_of(disposition):
    pages = pypdfium2.PdfDocument(summary_pdf(disposition))
    return " ".join(" ".join(page.get_textpage().get_text_range() for page in pages).split())


def test_rates_go_out_of_force_and_those_beneath_apply_again(supervisor, client):
    approved(rate_set(10000), market="small_group")
    july = date(2024, 7, 1), date(2024, 12, 31)
    filing = approved(rate_set(20000, july), market="small_group").filing
    release(2024, "small_group")
    api, url = api_as(supervisor), f"/api/v1/filings/{filing.pk}/revoke/"
    assert api.post(url, {"reason": " "}).status_code == 400
    assert api.post(url, {"reason": "A factor was wrong."}).json()["status"] == "disapproved"
    assert api.post(url, {"reason": "Twice."}).status_code == 409
    assert prices(pull(api, on="2024-08-01")[0]) == [("100.00", True)]
    assert prices(pull(client, on="2024-08-01")[0]) == [("200.00", True)]
    release(2024, "small_group")
    assert prices(pull(client, on="2024-08-01")[0]) == [("100.00", True)]
    assert "no longer in force" in client.get(f"/public/filings/{filing.pk}/").text
    assert "out of force: A factor was wrong." in text_of(filing.dispositions.first())


@pytest.mark.parametrize(
    ("choice", "says"), [("stay", "stay in force"), ("end", "were taken out of force")]
)
def test_a_disapproval_says_whether_the_old_rates_stay(supervisor, choice, says):
    filing, next_year = approved(rate_set(100)).filing, filed("99001", date(2025, 1, 1))
    reopen(supervisor, filing, "Again.")
    pages, url = pages_as(supervisor), filing.latest.url("decision")
    decision = {"move": "decide", "outcome": "disapproved", "reasons": "Too high."}
    assert "Choose whether the rates approved earlier" in pages.post(url, decision).text
    page = pages.post(url, decision | {"old_rates_stay": choice}, follow=True)
    for text in (page.text, text_of(filing.dispositions.last())):
        assert f"The rates approved on submission 1 {says}" in text
        assert "No rate change is approved" not in text
    assert ApprovedRate.objects.in_force().exists() == (choice == "stay")
    assert bool(last_years_submission(next_year)) == (choice == "stay")


def test_after_a_withdrawal_the_department_is_asked_about_the_old_rates(supervisor):
    filing = approved(rate_set(100)).filing
    reopen(supervisor, filing, "Again.")
    withdraw(actuary_of("99001"), filing, "We leave the market.")
    asked = Notification.objects.get(user=supervisor, text__contains="unless you take them out")
    pages = pages_as(supervisor)
    assert "Take the approved rates out of force" in pages.get(asked.url).text
    pages.post(asked.url, {"move": "revoke", "reason": "It has left.", "understood": "on"})
    assert not ApprovedRate.objects.in_force()
    filing.refresh_from_db()
    assert filing.status == "withdrawn"


def test_a_plan_without_rates_is_not_listed_as_approved():
    plans = [{"hios_id": f"99001PA001000{n}", "filed_rate_change": n / 10} for n in (1, 2)]
    text = text_of(approved(rate_set(100), plans=plans))
    assert "+10.00% +10.00%" in text
    assert "+20.00% No rates" in text


def test_after_a_reopening_the_comparison_starts_from_the_approved_submission(supervisor):
    filing = sent("upmc-2019-initial").filing
    approve(sent("upmc-2019-revised", filing))
    pages = pages_as(supervisor)
    filing.refresh_from_db()
    assert pages.get(filing.latest.url("comparison")).context["pair"].old.id == "1"
    reopen(supervisor, filing, "Again.")
    third = sent("upmc-2019-initial", filing)
    assert pages.get(third.url("comparison")).context["pair"].old.id == "2"
