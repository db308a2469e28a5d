"""The federal determination of an increase at the review threshold."""

from datetime import UTC, date, datetime

import pytest
from django.utils import timezone

from filings.errors import Refused
from filings.services.parameters import set_parameter
from reviews.decisions.determination import due_after, explanation_text
from reviews.decisions.summary import summary_pdf
from reviews.models.decisions import Conclusion, Determination
from reviews.models.notifications import Notification
from reviews.services.determinations import determine, mark_sent
from reviews.services.reminders import send_reminders
from reviews.services.reopening import reopen
from reviews.services.working_papers import check_factor
from tests.reviews.test_decisions import text_of
from tests.support.application.app import actuary_of, api_as, pages_as, sent
from tests.support.application.decisions import approve, disapprove

pytestmark = pytest.mark.django_db


@pytest.fixture
def increase(supervisor):
    """It asks for 12.12%."""
    set_parameter(supervisor, 2019, "review_threshold", 0.10, "The earlier threshold")
    return sent("upmc-2019-revised")


@pytest.mark.parametrize(
    ("decided", "due"),
    [
        (date(2027, 9, 13), date(2027, 9, 20)),
        (date(2027, 9, 18), date(2027, 9, 24)),  # a Saturday
        (date(2027, 9, 1), date(2027, 9, 9)),  # over Labor Day
        (date(2026, 12, 28), date(2027, 1, 5)),
    ],
)
def test_five_business_days(decided, due):
    assert due_after(decided) == due


def test_below_the_threshold_there_is_none():
    submission = sent("khpc-2020")
    with pytest.raises(Refused, match="No increase reaches"):
        approve(submission, unreasonable=False, explanation="It falls.")
    approve(submission)
    assert not Determination.objects.exists()


def test_the_decision_records_it_and_cms_gets_no_notes(increase, reviewer, supervisor):
    check_factor(reviewer, increase, "trend", Conclusion.CONCERN, "Our own note.")
    pages, url = pages_as(supervisor), increase.url("decision")
    said = {"move": "decide", "outcome": "disapproved", "reasons": "Excessive."}
    assert "Nothing was changed" in pages.post(url, said).text
    pages.post(url, said | {"unreasonable": "True", "explanation": "The trend is unsupported."})
    determination = Determination.objects.get()
    for_cms, summary = explanation_text(determination), summary_pdf(determination.disposition)
    for text in (for_cms, text_of(summary), pages_as(actuary_of("upmc")).get(url).text):
        assert "increase is unreasonable" in text
        assert "The trend is unsupported." in text
        assert "Our own note" not in text
    assert "disapproved an average change of +12.12%" in for_cms
    assert "Examined, with concerns: Medical trend." in for_cms


def test_it_reminds_each_business_day_until_it_is_sent(increase, reviewer, supervisor, monkeypatch):
    def reminded_on(day):
        monkeypatch.setattr(timezone, "now", lambda: datetime(2029, 9, day, 16, tzinfo=UTC))
        Notification.objects.all().delete()
        send_reminders()
        send_reminders()
        return list(Notification.objects.values_list("text", flat=True))

    reminded_on(7)
    determination = approve(increase).determination
    Determination.objects.update(due_on=date(2029, 9, 14))
    assert reminded_on(8) == []
    assert reminded_on(10) == ["The determination is due to CMS on September 14, 2029."]
    assert reminded_on(17) == ["The determination was due to CMS on September 14, 2029."]
    assert "1 determination is owed to CMS" in pages_as(reviewer).get("/").text

    with pytest.raises(Refused, match="must first record"):
        mark_sent(reviewer, determination, date(2029, 9, 17))
    determine(supervisor, determination, False, "Claims rose as much.")
    url = f"/api/v1/filings/{increase.filing_id}/decisions/{determination.pk}/determination/sent/"
    assert api_as(reviewer).post(url, {"sent_on": "2029-09-18"}).status_code == 409
    assert "not unreasonable" in api_as(reviewer).post(url, {"sent_on": "2029-09-17"}).data["text"]
    assert reminded_on(18) == []
    with pytest.raises(Refused, match="was sent to CMS"):
        determine(supervisor, determination, True, "On second thoughts.")


def test_a_later_determination_replaces_one_not_yet_sent(increase, supervisor):
    disapprove(increase)
    reopen(supervisor, increase.filing, "On appeal.")
    second = approve(increase, unreasonable=False, explanation="The appeal holds.")
    assert list(Determination.objects.owed()) == [second.determination]
