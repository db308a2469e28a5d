from datetime import date
from functools import lru_cache
from typing import TYPE_CHECKING, Self

from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone

from filings.models.people import Carrier, User
from ratecalc.templates.vocabulary import MARKET_NAMES

if TYPE_CHECKING:
    from filings.models.analyses import Analysis


class Status(models.TextChoices):
    DRAFT = "draft"
    SUBMITTED = "submitted"
    UNDER_REVIEW = "under_review", "Under review"
    AWAITING_ISSUER = "awaiting_issuer", "Awaiting issuer"
    APPROVED = "approved"
    DISAPPROVED = "disapproved"
    WITHDRAWN = "withdrawn"


YEARS = range(2000, 3000)
"""Any other plan year is a slip of the hand."""
OPEN = (Status.SUBMITTED, Status.UNDER_REVIEW, Status.AWAITING_ISSUER)
STANDING = (*OPEN, Status.APPROVED)
"""A carrier has at most one filing in these states for a market and effective date."""


class FilingQuerySet(models.QuerySet["Filing"]):
    def undecided(self) -> Self:
        return self.filter(status__in=(Status.DRAFT, *OPEN))

    def visible_to(self, user: User) -> Self:
        kept = self.filter(discarded_at=None)
        if user.in_department:
            return kept.exclude(status=Status.DRAFT, by_department=False)
        if user.is_consultant:
            return self.filter(review__reviewer=user)
        # Until a draft's files are read, its carrier is a guess and only its author sees it.
        placed = Q(effective_date__isnull=False) | Q(created_by=user)
        theirs = kept.filter(placed, carrier__in=Carrier.objects.visible_to(user))
        return theirs.exclude(status=Status.DRAFT, by_department=True)


class Filing(models.Model):
    carrier = models.ForeignKey(Carrier, models.PROTECT, related_name="filings")
    market = models.CharField(max_length=20, choices=list(MARKET_NAMES.items()), blank=True)
    effective_date = models.DateField(null=True)
    serff_number = models.CharField("SERFF tracking number", max_length=40, blank=True)
    follows_files = models.BooleanField(
        default=True, help_text="A draft takes the details above from its files until edited."
    )
    notice = models.CharField(
        max_length=200, blank=True, help_text="Shown wherever the filing is, as for a sample."
    )
    status = models.CharField(max_length=20, choices=Status, default=Status.DRAFT)
    latest = models.ForeignKey(
        "Submission", models.PROTECT, null=True, related_name="+", help_text="The last one sent."
    )
    approved = models.ForeignKey(
        "Submission",
        models.PROTECT,
        null=True,
        related_name="+",
        help_text="The last one approved. It stands even when the filing is reopened.",
    )
    by_department = models.BooleanField(
        default=False, db_default=False, help_text="The Department entered it for the issuer."
    )
    received_on = models.DateField(null=True, help_text="Of one that the Department entered.")
    created_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)
    discarded_at = models.DateTimeField(null=True, help_text="Of a draft. Nobody sees it since.")

    objects = FilingQuerySet.as_manager()

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["carrier", "market", "effective_date"],
                condition=Q(status__in=STANDING),
                name="one_standing_filing",
            ),
            models.CheckConstraint(
                condition=Q(status=Status.DRAFT) | Q(effective_date__isnull=False) & ~Q(market=""),
                name="sent_filing_is_identified",
            ),
        ]

    def __str__(self) -> str:
        if not self.effective_date:
            return "New filing"
        return f"{self.carrier}, {self.get_market_display().lower()} {self.plan_year}"

    def get_absolute_url(self) -> str:
        return reverse("filing", args=[self.pk])

    @property
    def plan_year(self) -> int | None:
        return self.effective_date.year if self.effective_date else None

    @property
    def is_draft(self) -> bool:
        return self.status == Status.DRAFT

    @property
    def is_open(self) -> bool:
        return self.status in OPEN

    @property
    def is_closed(self) -> bool:
        return not (self.is_draft or self.is_open)

    @property
    def stands_as_loaded(self) -> bool:
        """It was loaded as history, and nobody has reopened it or taken it back."""
        if self.status != Status.APPROVED:
            return False
        turns = self.events.filter(kind__in=("history_loaded", "reopened"))
        return set(turns.values_list("kind", flat=True)) == {"history_loaded"}


class SubmissionQuerySet(models.QuerySet["Submission"]):
    def sent(self) -> Self:
        return self.filter(submitted_at__isnull=False)

    def drafts(self) -> Self:
        return self.filter(submitted_at=None)

    def visible_to(self, user: User) -> Self:
        visible = self.filter(filing__in=Filing.objects.visible_to(user))
        if user.is_consultant:
            return visible.sent()
        return visible.filter(Q(submitted_at__isnull=False) | Q(by_department=user.in_department))

    def prepared_by_side_of(self, user: User) -> Self:
        """Only that side sees what was in a submission before it was sent."""
        return self.none() if user.is_consultant else self.filter(by_department=user.in_department)


class Submission(models.Model):
    """One bundle of documents. Private to its side until it is sent, and fixed from then on."""

    filing = models.ForeignKey(Filing, models.PROTECT, related_name="submissions")
    number = models.PositiveSmallIntegerField()
    submitted_at = models.DateTimeField(null=True)
    submitted_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    by_department = models.BooleanField(
        default=False, db_default=False, help_text="The Department entered it for the issuer."
    )
    received_on = models.DateField(null=True, help_text="Of one that the Department entered.")
    analysis = models.ForeignKey(
        "Analysis",
        models.PROTECT,
        null=True,
        related_name="+",
        help_text="The finished analysis whose results are shown.",
    )

    objects = SubmissionQuerySet.as_manager()

    class Meta:
        ordering = ["number"]
        constraints = [
            models.UniqueConstraint(fields=["filing", "number"], name="submission_number"),
            models.UniqueConstraint(
                fields=["filing"], condition=Q(submitted_at=None), name="one_draft"
            ),
        ]

    def __str__(self) -> str:
        return f"Submission {self.number}"

    def get_absolute_url(self) -> str:
        return self.url("draft" if self.is_draft else "summary")

    def url(self, route: str, *more: object) -> str:
        return _address(route, self.filing_id, self.number, *map(str, more))

    @property
    def is_draft(self) -> bool:
        return self.submitted_at is None

    @property
    def day_received(self) -> date | None:
        """None for a draft."""
        if self.submitted_at is None:
            return None
        return self.received_on or timezone.localdate(self.submitted_at)

    def last_job(self) -> "Analysis | None":
        """The analysis last asked for, finished or not."""
        return self.analyses.defer("report", "parameters").last()


@lru_cache(maxsize=1024)
def _address(route: str, *arguments: object) -> str:
    """A table of figures has thousands of links, and `reverse` is slow."""
    return reverse(route, args=arguments)
