"""What waits on an actuary."""

from datetime import date
from typing import NamedTuple

from filings.models.filings import OPEN, Filing, Status, Submission
from filings.models.people import User
from reviews.models.reviews import TimeRequest
from reviews.models.rounds import ObjectionRound


class Task(NamedTuple):
    filing: Filing
    text: str
    url: str
    due: date | None = None
    asked_for_time: bool = False


def waiting_on(actuary: User) -> list[Task]:
    """Letters to answer, by their dates, then drafts that have not been sent."""
    letters = (
        ObjectionRound.objects.visible_to(actuary)
        .open()
        .filter(filing__status__in=OPEN)
        .select_related("filing__carrier", "filing__latest")
        .order_by("due_date", "id")
    )
    drafts = (
        Submission.objects.visible_to(actuary)
        .drafts()
        .filter(filing__status__in=(Status.DRAFT, *OPEN))
        .select_related("filing__carrier")
        .order_by("-id")
    )
    asked = set(TimeRequest.objects.visible_to(actuary).pending().values_list("round", flat=True))
    answering = [
        Task(r.filing, f"Answer letter {r.number}", r.get_absolute_url(), r.due_date, r.pk in asked)
        for r in letters
    ]
    return answering + [
        Task(d.filing, f"Finish and send submission {d.number}", d.get_absolute_url())
        for d in drafts
    ]
