"""A filing's dates. All are calendar days in the Department's time zone, the last one included."""

from datetime import date, datetime

from django.utils import timezone

from filings.models.filings import Filing
from reviews.models.reviews import Review

DEEMER_NEAR = 10
"""Days before the deemer date from which pages and reminders call attention to it."""


def comment_period_end(filing: Filing) -> date | None:
    """The last day of public comment. None for a draft, or a filing loaded as history."""
    return Review.objects.filter(filing=filing).values_list("comment_ends", flat=True).first()


def days_until(day: date) -> int:
    """Zero on the day itself, and negative once it has passed."""
    return (day - timezone.localdate()).days


def written(day: date) -> str:
    day = timezone.localdate(day) if isinstance(day, datetime) else day
    return f"{day:%B} {day.day}, {day.year}"
