"""Dates as letters, notices and the record write them, in the Department's time zone."""

from datetime import date, datetime

from django.utils import timezone


def long_date(day: date | None) -> str:
    """“May 4, 2027”. Of a moment, the day that it was for the Department."""
    if isinstance(day, datetime):
        day = timezone.localdate(day)
    return f"{day:%B} {day.day}, {day.year}" if day else ""


def long_moment(moment: datetime) -> str:
    return f"{long_date(moment)} at {timezone.localtime(moment):%H:%M %Z}"
