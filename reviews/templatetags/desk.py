"""A filing's clock and next step, and the count of unread notifications."""

from datetime import date

from django import template
from django.utils.html import format_html
from django.utils.safestring import SafeString

from filings.models.analyses import Finding
from filings.models.filings import Submission
from filings.models.people import User
from reviews.desk import clock
from reviews.desk.next_step import next_step
from reviews.findings.triage import triaged
from reviews.models.notifications import Notification
from reviews.models.triage import Verdict

register = template.Library()
register.simple_tag(clock.clock_of)
register.simple_tag(next_step)


@register.filter
def time_left(day: date) -> SafeString:
    left = clock.days_until(day)
    tone = "badge error" if left < 0 else "badge warning" if left <= clock.DEEMER_NEAR else ""
    return format_html('<span class="{}">{}</span>', tone, clock.time_left(day))


@register.filter
def unread(user: User) -> int:
    return Notification.objects.visible_to(user).unread().count()


@register.simple_tag
def dismissed_in(user: User, submission: Submission) -> set[int]:
    """The ids of its dismissed findings, for those who may know."""
    entries = triaged(submission) if user.reviews else []
    return {entry.finding.pk for entry in entries if entry.verdict == Verdict.DISMISSED}


@register.filter
def dismissed_last(causes: list[list[Finding]], dismissed: set[int]) -> list[list[Finding]]:
    """Each cause is led by a finding that still counts, if it has one."""
    led = [sorted(cause, key=lambda finding: finding.pk in dismissed) for cause in causes]
    return sorted(led, key=lambda cause: cause[0].pk in dismissed)
