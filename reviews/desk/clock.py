"""A filing's dates. All are calendar days in the Department's time zone, the last one included."""

from dataclasses import dataclass
from datetime import date

from django.utils import timezone

from filings.models.filings import Filing
from ratecalc.core.wording import counted
from reviews.dates import long_date
from reviews.models.reviews import Extension, Review, TimeRequest
from reviews.models.rounds import ObjectionRound

DEEMER_NEAR = 10
"""Days before the deemer date from which pages and reminders call attention to it."""


@dataclass(frozen=True)
class Clock:
    filing: Filing
    review: Review
    letter: ObjectionRound | None
    """The one whose answers are awaited."""
    request: TimeRequest | None
    """The issuer's, while it is pending."""

    @property
    def days_left(self) -> int | None:
        """None once the clock has stopped."""
        return days_until(self.review.deemer_date) if self.filing.is_open else None

    @property
    def has_passed(self) -> bool:
        return (self.days_left or 0) < 0

    @property
    def answers_come_late(self) -> bool:
        due = self.letter.due_date if self.letter else None
        return due is not None and due > self.review.deemer_date

    @property
    def extensions(self) -> list[Extension]:
        return list(self.filing.extensions.select_related("round", "granted_by"))

    @property
    def requests(self) -> list[TimeRequest]:
        return list(TimeRequest.objects.filter(round__filing=self.filing).select_related("round"))

    @property
    def cautions(self) -> list[str]:
        deemer, effective = self.review.deemer_date, self.filing.effective_date
        found = []
        if effective and effective < self.review.received_on:
            found.append(
                f"The rates' effective date, {long_date(effective)}, had passed when the filing "
                "was received. The clock runs all the same."
            )
        elif effective and self.filing.is_open and deemer >= effective > timezone.localdate():
            found.append(f"The rates are to take effect on {long_date(effective)}: decide by then.")
        if self.letter and self.answers_come_late:
            found.append(
                f"The answers to letter {self.letter.number} are due after the deemer date."
            )
        return found


def clock_of(filing: Filing) -> Clock | None:
    """None for a draft, or a filing loaded as history."""
    review = Review.objects.filter(filing=filing).select_related("reviewer").first()
    if review is None:
        return None
    letter = filing.rounds.open().first() if filing.is_open else None
    return Clock(filing, review, letter, letter.time_requests.pending().first() if letter else None)


def days_until(day: date) -> int:
    """Zero on the day itself, and negative once it has passed."""
    return (day - timezone.localdate()).days


def time_left(day: date) -> str:
    left = days_until(day)
    return (
        f"{counted(abs(left), 'day')} {'left' if left > 0 else 'overdue'}" if left else "Last day"
    )
