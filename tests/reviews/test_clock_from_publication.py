"""The comment period runs from publication, and the Bulletin notice says until when."""

import io
from datetime import UTC, date, datetime

import docx
import pytest
from django.urls import reverse
from django.utils import timezone

from filings.errors import Refused
from filings.services.parameters import set_parameter
from reviews.models.notifications import Notification
from reviews.models.publication import Stage
from reviews.models.reviews import Review
from reviews.public.bulletin import notice_of, wording_for
from reviews.public.listings import listing_of
from reviews.services.releases import cancel_release, order_release
from reviews.services.reminders import send_reminders
from reviews.services.reopening import reopen
from reviews.services.seasons import reword_notice, set_up_year
from tests.support.application.app import api_as, pages_as, sent
from tests.support.application.decisions import disapprove, drafted, filed

pytestmark = pytest.mark.django_db


def noon(month, day):
    return datetime(2029, month, day, 16, tzinfo=UTC)


@pytest.fixture(autouse=True)
def on(monkeypatch):
    def go(month, day):
        monkeypatch.setattr(timezone, "now", lambda: noon(month, day))

    go(5, 12)
    return go


def dates(filing):
    review = Review.objects.get(filing=filing)
    return f"{review.comment_ends:%m-%d}", f"{review.deemer_date:%m-%d}", review.is_estimate


def publish(supervisor, at=None, stage=Stage.PROPOSED, **more):
    return order_release(supervisor, 2030, "individual", stage, at, **more)


def test_dates_are_estimates_until_publication(on, supervisor):
    filing = filed()
    assert dates(filing) == ("06-11", "07-26", True)
    set_up_year(supervisor, 2030, [], {"publication_on": date(2029, 7, 10)})
    assert dates(filing) == ("08-09", "09-23", True)
    cancel_release(supervisor, publish(supervisor, noon(7, 24)))
    assert dates(filing) == ("08-09", "09-23", True)
    publish(supervisor, noon(7, 17))
    assert dates(filing) == ("08-16", "09-30", True)
    assert "(estimate)" in pages_as(supervisor).get(filing.latest.url("clock")).text
    on(7, 18)
    assert dates(filing) == ("08-16", "09-30", False)

    late = filed("22222")
    on(8, 1)
    publish(supervisor)
    assert (dates(filing), dates(late)) == (("08-16", "09-30", False), ("08-31", "10-15", False))


def test_an_unpublished_filing_is_never_deemed_approved(on, supervisor):
    filing = filed()
    Notification.objects.all().delete()
    on(9, 1)
    send_reminders()
    assert dates(filing) == ("10-01", "11-15", True)
    assert not Notification.objects.exists()


def test_receipt_is_a_setting_and_earlier_filings_keep_it(on, supervisor):
    earlier, filing = filed("11111"), filed("22222")
    Review.objects.filter(filing=earlier).update(keeps_receipt=True, comment_starts=None)
    on(7, 17)
    publish(supervisor)
    assert (dates(earlier), dates(filing)) == (("06-11", "07-26", False), ("08-16", "09-30", False))
    set_parameter(supervisor, 2028, "comment_from_receipt", 1, "Counsel", onward=True)
    assert dates(filing) == ("06-11", "07-26", False)


def test_a_changed_comment_period_does_not_give_a_decision_away(on, supervisor):
    filings = [filed(issuer) for issuer in ("11111", "22222", "33333")]
    _, decided, reopened = filings
    disapprove(reopened.latest)
    reopen(supervisor, reopened, "On appeal.")
    on(7, 17)
    publish(supervisor)
    disapprove(decided.latest)
    on(7, 18)
    set_parameter(supervisor, 2030, "comment_days", 40, "A notice")
    assert {listing_of(each.pk).comment_ends for each in filings} == {date(2029, 8, 26)}
    assert dates(decided)[1] == "09-30"

    publish(supervisor, stage=Stage.FINAL, despite_undecided=True)
    set_parameter(supervisor, 2030, "comment_days", 50, "A notice")
    assert dates(decided)[0] == "08-26"


def test_the_sender_is_warned_of_answers_due_after_the_deemer_date(on, reviewer, supervisor):
    filing = filed()
    publish(supervisor)
    url = reverse("send-letter", args=[filing.pk, drafted(filing).number])

    def is_warned():
        page = pages_as(reviewer).get(url).text
        return "hidden" not in page.partition('data-shown-after="2029-07-26"')[2].partition(">")[0]

    on(7, 12)
    assert not is_warned()
    on(7, 13)
    assert is_warned()


def test_the_notice_gives_the_cover_letters_figures(reviewer, supervisor):
    sent("khpc-2020")
    assert "[June 11, 2029, an estimate]" in notice_of(2020, "individual").paragraphs[1]
    order_release(supervisor, 2020, "individual", Stage.PROPOSED, noon(7, 17))
    answer = api_as(reviewer).get("/api/v1/years/2020/notice/individual/")
    text = " ".join(each.text for each in docx.Document(io.BytesIO(answer.getvalue())).paragraphs)
    for part in ("Keystone Health Plan Central", "-8.0%", "January 1, 2020", "August 16, 2029"):
        assert part in text
    for part in ("-12.2% to -7.1%", "1,376 lives", "-$696,619"):
        assert part in text
    assert "[" not in text


def test_a_notice_has_only_filings_yet_to_be_announced_and_marks_its_gaps(on, supervisor):
    filed("11111")
    publish(supervisor)
    on(9, 1)
    late = filed("22222")
    notice = notice_of(2030, "individual")
    _, paragraph, _ = notice.paragraphs
    assert paragraph.startswith(f"{late.carrier}, filing [filing number], requests")
    assert "states no filing number, average change" in notice.gaps[0]


def test_the_wording_is_the_departments_and_holds_for_later_years(reviewer):
    filing, wording = filed(), wording_for(2029)
    with pytest.raises(Refused, match=r"no such field as \{lives\}"):
        reword_notice(reviewer, 2029, wording | {"opening": "{lives}"})
    reword_notice(reviewer, 2029, wording | {"filing": "<{issuer}> pays $5 in {year}."})
    assert notice_of(2030, "individual").paragraphs[1] == f"<{filing.carrier}> pays $5 in 2030."
    assert wording_for(2028) == wording
