from enum import StrEnum, unique
from typing import Any, NoReturn, Self

from django.db import models
from django.utils import timezone

from filings.models.filings import Filing, Submission
from filings.models.people import User

_APPEND_ONLY = "The record is append-only."


@unique
class EventKind(StrEnum):
    """The values are stored and served, so they never change.

    They are not the column's choices, so that a new kind needs no migration.
    """

    # Submissions
    DRAFT_CHANGED = "draft_changed"
    DRAFT_DISCARDED = "draft_discarded"
    SUBMITTED = "submitted"
    HISTORY_LOADED = "history_loaded"
    HISTORY_UNDONE = "history_undone"
    SERFF_NUMBER_CHANGED = "serff_number_changed"
    ANSWERS_TYPED = "answers_typed"
    SPLIT_CORRECTED = "split_corrected"
    PRINT_CHECKED = "print_checked"
    PRINTED_RATES_CONFIRMED = "printed_rates_confirmed"
    # The review
    ASSIGNED = "assigned"
    FINDING_ASSESSED = "finding_assessed"
    INDICATION_RULED = "indication_ruled"
    FACTOR_CHECKED = "factor_checked"
    NOTE = "note"
    SCENARIO_SAVED = "scenario_saved"
    SCENARIO_DELETED = "scenario_deleted"
    # Objection letters
    ROUND_DRAFTED = "round_drafted"
    ROUND_DISCARDED = "round_discarded"
    ROUND_SENT = "round_sent"
    RESPONSES_SENT = "responses_sent"
    OBJECTION_RESOLVED = "objection_resolved"
    OBJECTION_REOPENED = "objection_reopened"
    # The clock
    TIME_REQUESTED = "time_requested"
    TIME_DECLINED = "time_declined"
    ANSWERS_EXTENDED = "answers_extended"
    REVIEW_EXTENDED = "review_extended"
    CLOCK_MOVED = "clock_moved"
    REMINDED = "reminded"
    # Outcomes
    RECOMMENDED = "recommended"
    APPROVED = "approved"
    DISAPPROVED = "disapproved"
    WITHDRAWN = "withdrawn"
    REOPENED = "reopened"
    DETERMINED = "determined"
    DETERMINATION_SENT = "determination_sent"
    RATES_REVOKED = "rates_revoked"
    # The public record
    PUBLIC_EXPLANATION = "public_explanation"
    PUBLIC_VERSION_SUPPLIED = "public_version_supplied"
    PUBLIC_VERSION_WITHDRAWN = "public_version_withdrawn"
    TRADE_SECRET_CLAIMED = "trade_secret_claimed"
    TRADE_SECRET_WITHDRAWN = "trade_secret_withdrawn"
    TRADE_SECRET_NOTICE = "trade_secret_notice"
    DOCUMENT_RELEASED = "document_released"
    DOCUMENT_TAKEN_DOWN = "document_taken_down"
    RELEASE_ORDERED = "release_ordered"
    RELEASE_CANCELLED = "release_cancelled"
    HELD_BACK = "held_back"
    # Access
    DOCUMENT_ACCESSED = "document_accessed"
    RECORD_DOWNLOADED = "record_downloaded"
    # The Department's own affairs
    ACCESS_CHANGED = "access_changed"
    LABEL_MAPPED = "label_mapped"
    LABEL_UNMAPPED = "label_unmapped"
    PARAMETER_CHANGED = "parameter_changed"
    CALENDAR_CHANGED = "calendar_changed"
    NOTICE_REWORDED = "notice_reworded"
    QUESTION_SAVED = "question_saved"
    WORDING_SET = "wording_set"


class Audience(models.TextChoices):
    BOTH = "both"
    DEPARTMENT = "department"
    ISSUER = "issuer"

    @classmethod
    def side_of(cls, user: User) -> "Audience":
        return cls.DEPARTMENT if user.reviews else cls.ISSUER

    @classmethod
    def preparing(cls, submission: Submission) -> "Audience":
        return cls.DEPARTMENT if submission.by_department else cls.ISSUER


class EventQuerySet(models.QuerySet["Event"]):
    def visible_to(self, user: User) -> Self:
        side = Audience.side_of(user)
        visible = self.filter(audience__in=(Audience.BOTH, side))
        if user.in_department:
            return visible.filter(
                models.Q(filing=None) | models.Q(filing__in=Filing.objects.visible_to(user))
            )
        return visible.filter(filing__in=Filing.objects.visible_to(user))

    def update(self, **values: Any) -> NoReturn:
        raise TypeError(_APPEND_ONLY)

    def delete(self) -> NoReturn:
        raise TypeError(_APPEND_ONLY)


class Event(models.Model):
    """Something that happened to a filing or, without one, to the Department's own affairs."""

    filing = models.ForeignKey(Filing, models.PROTECT, null=True, related_name="events")
    kind = models.CharField(max_length=40)
    text = models.TextField()
    data = models.JSONField(default=dict)
    audience = models.CharField(max_length=10, choices=Audience)
    actor = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    at = models.DateTimeField(default=timezone.now)

    objects = EventQuerySet.as_manager()

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.text

    def save(self, *args: Any, **kwargs: Any) -> None:
        if not self._state.adding:
            raise TypeError(_APPEND_ONLY)
        super().save(*args, **kwargs)

    def delete(self, *args: Any, **kwargs: Any) -> NoReturn:
        raise TypeError(_APPEND_ONLY)
