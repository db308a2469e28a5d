"""A filing's dates. All are calendar days in the Department's time zone, the last one included."""

from datetime import date

from django.utils import timezone

from filings.models.filings import Filing
from reviews.models.reviews import Review


def comment_period_end(filing: Filing) -> date | None:
    """The last day of public comment. None for a draft, or a filing loaded as history."""
    return Review.objects.filter(filing=filing).values_list("comment_ends", flat=True).first()


def days_until(day: date) -> int:
    """Zero on the day itself, and negative once it has passed."""
    return (day - timezone.localdate()).days


def written(day: date) -> str:
    return f"{day:%B} {day.day}, {day.year}"
