from datetime import UTC, date, datetime, timedelta

import pytest
from celery import current_app
from django.utils import timezone

from filings.errors import Refused
from filings.models.filings import Filing, Status
from filings.services.events import record
from filings.services.parameters import set_parameter
from reviews.desk.clock import clock_of
from reviews.models.notifications import Notification
from reviews.models.publication import Stage
from reviews.models.reviews import Review
from reviews.services.extensions import ask_for_time, decline_time, extend_answers, extend_review
from reviews.services.queue import assign
from reviews.services.releases import order_release
from reviews.services.reminders import send_reminders
from tests.support.application.app import actuary_of, api_as, pages_as
from tests.support.application.decisions import backdate, disapprove, filed, in_days, objected

pytestmark = pytest.mark.django_db


@pytest.fixture
def travel(monkeypatch):
    """It starts late on May 15, 2029 in Harrisburg, when it is May 16 in UTC."""

    def to(day):
        now = datetime(2029, 5, 16, 3, tzinfo=UTC) + timedelta(day)
        monkeypatch.setattr(timezone, "now", lambda: now)

    to(0)
    return to


def reminders():
    """Runs them twice, and returns who was told what."""
    Notification.objects.all().delete()
    send_reminders()
    send_reminders()
    return sorted(Notification.objects.values_list("user__username", "text"))


def test_the_dates_are_the_departments(travel, reviewer):
    filing = filed()
    assert clock_of(filing).review.comment_ends == date(2029, 6, 14)
    travel(10)
    record(filing, None, "submitted", "Sent submission 2")
    clock = api_as(reviewer).get(f"/api/v1/filings/{filing.pk}/clock/").json()
    assert clock["received_on"] == "2029-05-15"
    assert (clock["deemer_date"], clock["days_left"], clock["cautions"]) == ("2029-07-29", 65, [])


def test_a_changed_period_moves_running_clocks_but_undoes_no_extension(supervisor):
    running, extended, decided = filed("11111"), filed("22222"), filed("33333")
    extend_review(supervisor, extended, in_days(80), "Agreed.")
    disapprove(decided.latest)
    set_parameter(supervisor, 2030, "comment_days", 10, "Notice")
    dates = Review.objects.order_by("pk").values_list("deemer_date", flat=True)
    assert list(dates) == [in_days(55), in_days(80), in_days(75)]
    assert running.events.last().kind == "clock_moved"


def test_a_passed_deemer_date_is_loud_and_approves_nothing(reviewer, supervisor):
    filing, pages = filed(), pages_as(reviewer)
    backdate(filing, 75)
    assert "has passed" not in pages.get(filing.latest.url("record")).text
    backdate(filing, 1)
    send_reminders()
    assert "has passed without a decision" in pages.get(filing.latest.url("record")).text
    assert "1 filing has passed the deemer date" in pages.get("/").text
    assert Filing.objects.get().status == Status.SUBMITTED
    assert not filing.dispositions.exists()

    with pytest.raises(Refused, match="after the present one"):
        extend_review(supervisor, filing, in_days(-1), "Agreed.")
    extend_review(supervisor, filing, in_days(30), "Agreed.")
    assert "which had passed" in filing.events.last().text
    assert "has passed" not in pages.get(filing.latest.url("clock")).text


def test_an_old_plan_years_clock_runs_too():
    clock = clock_of(filed(effective=date(2019, 1, 1)))
    assert clock.days_left == 75
    assert "runs all the same" in clock.cautions[0]


def test_more_time_is_asked_declined_and_granted(reviewer):
    filing, actuary = filed(), actuary_of("53789")
    letter = objected(filing)
    ask_for_time(actuary, filing, in_days(90), "Data are late.")
    with pytest.raises(Refused, match="not yet replied"):
        ask_for_time(actuary, filing, in_days(91), "Again.")
    decline_time(reviewer, filing, "Too long.")
    assert clock_of(Filing.objects.get()).letter.due_date == letter.due_date
    ask_for_time(actuary, filing, in_days(85), "Please.")
    assert "Asks for more time" in pages_as(reviewer).get("/").text
    extend_answers(reviewer, filing, in_days(80), "Not a day more.")

    clock = api_as(actuary).get(f"/api/v1/filings/{filing.pk}/clock/").json()
    assert [request["state"] for request in clock["requests"]] == ["declined", "granted"]
    assert clock["answers_due"] == clock["extensions"][0]["until"] == str(in_days(80))
    assert clock["cautions"] == ["The answers to letter 1 are due after the deemer date."]
    page = pages_as(actuary).get(letter.submission.url("clock")).text
    assert "Too long." in page
    assert "Extended from" in page


def test_each_reminder_goes_once(travel, reviewer, supervisor):
    filing = filed()
    order_release(supervisor, 2030, "individual", Stage.PROPOSED)
    assign(supervisor, filing, reviewer)
    objected(filing)
    sent = {}
    for day in (0, 10, 11, 12, 14, 15, 16, 64, 65, 66, 71, 72, 75, 76, 77):
        travel(day)
        sent[day] = reminders()
    due, late = (f"The answers to letter 1 {be} due on May 29, 2029." for be in ("are", "were"))
    near = "The deemer date is July 29, 2029."
    passed = "The deemer date, July 29, 2029, has passed without a decision."
    assert {day: told for day, told in sent.items() if told} == {
        11: [("actuary-53789", due)],
        15: [("actuary-53789", late), ("reviewer", late)],
        65: [("reviewer", near)],
        72: [("reviewer", near), ("supervisor", near)],
        76: [("reviewer", passed), ("supervisor", passed)],
    }
    extend_review(supervisor, filing, date(2029, 8, 8), "Agreed.")
    assert reminders() == [("reviewer", "The deemer date is August 8, 2029.")]
    disapprove(filing.latest)
    travel(100)
    assert reminders() == []


def test_after_an_outage_only_the_most_urgent_goes(supervisor):
    backdate(filed(), 80)
    assert [("has passed" in text) for _, text in reminders()] == [True]


def test_beat_and_the_embedded_mode_share_the_schedule(supervisor):
    backdate(filed(), 70)
    assert {"reviews.remind", "reviews.send_mail"} <= set(current_app.conf.beat_schedule)
    current_app.tasks["reviews.remind"].apply().get()
    assert "deemer date" in Notification.objects.first().text
