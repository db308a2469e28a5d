"""The ways in which a page writes a date. These filters are built in to every template."""

from datetime import date, datetime

from django import template
from django.template.defaultfilters import date as formatted

register = template.Library()


@register.filter(expects_localtime=True)
def day(value: date | None) -> str:
    """As filings write it: 1/1/2027."""
    return formatted(value, "n/j/Y")


@register.filter(expects_localtime=True)
def day_in_words(value: date | None) -> str:
    """For the public: January 1, 2027."""
    return formatted(value, "F j, Y")


@register.filter(expects_localtime=True)
def moment(value: datetime | None) -> str:
    return formatted(value, "n/j/Y, g:i A")


@register.filter(expects_localtime=True)
def moment_with_zone(value: datetime | None) -> str:
    """For a deadline or a release, which someone in another zone may have to meet."""
    return formatted(value, "n/j/Y, g:i A T")
