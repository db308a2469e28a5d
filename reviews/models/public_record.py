"""What an issuer offers the public, what it claims as secret, and what the public says."""

from typing import Self

from django.db import models
from django.utils import timezone

from filings.models.documents import Document
from filings.models.filings import Filing, Submission
from filings.models.people import User
from ratecalc.reading import kinds
from reviews.models.department import DepartmentQuerySet


class PublicExplanation(models.Model):
    """The issuer's reasons in plain words. Rows are only added, as a release shows an old one."""

    submission = models.ForeignKey(Submission, models.PROTECT, related_name="+")
    text = models.TextField(blank=True)
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["submission__number", "id"]

    def __str__(self) -> str:
        return self.text


class PublicVersionQuerySet(models.QuerySet["PublicVersion"]):
    def standing(self) -> Self:
        return self.filter(withdrawn_at=None)

    def released(self) -> Self:
        return self.standing().exclude(released_at=None)


class PublicVersion(models.Model):
    """Of a filed document, known by its hash: so it follows an unchanged one into a revision."""

    filing = models.ForeignKey(Filing, models.PROTECT, related_name="public_versions")
    original = models.CharField(max_length=64, help_text="The SHA-256 of the filed document.")
    name = models.CharField(max_length=255)
    sha256 = models.CharField(max_length=64)
    size = models.PositiveBigIntegerField()
    supplied_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    supplied_at = models.DateTimeField(default=timezone.now)
    withdrawn_at = models.DateTimeField(null=True)
    notice_ends = models.DateTimeField(null=True, help_text="Where it is under a claim.")
    released_at = models.DateTimeField(null=True)

    objects = PublicVersionQuerySet.as_manager()

    class Meta:
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(
                fields=["filing", "original"],
                condition=models.Q(withdrawn_at=None),
                name="one_public_version",
            )
        ]

    def __str__(self) -> str:
        return self.name

    @property
    def is_unredacted(self) -> bool:
        return self.sha256 == self.original


class TradeSecretClaim(models.Model):
    filing = models.ForeignKey(Filing, models.PROTECT, related_name="claims")
    name = models.CharField(max_length=255)
    sha256 = models.CharField(max_length=64)
    kind = models.CharField(max_length=40, blank=True)
    reason = models.TextField()
    claimed_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    claimed_at = models.DateTimeField(default=timezone.now)
    withdrawn_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"Claim on {self.name}"

    def covers(self, document: Document) -> bool:
        """Also whatever replaces the document in a revision, so that no claim lapses unnoticed."""
        same_kind = self.kind == document.kind and self.kind not in ("", kinds.SUPPORTING)
        return same_kind or self.name == document.name or self.sha256 == document.sha256


class Comment(models.Model):
    """From a member of the public. Only the Department reads it."""

    filing = models.ForeignKey(Filing, models.PROTECT, related_name="comments")
    name = models.CharField(max_length=100, blank=True)
    county = models.CharField(max_length=20, blank=True)
    text = models.TextField()
    sender = models.CharField(max_length=64, help_text="A keyed hash of the network address.")
    at = models.DateTimeField(default=timezone.now)

    objects = DepartmentQuerySet.as_manager()

    class Meta:
        ordering = ["-id"]
        indexes = [models.Index(fields=["sender", "at"])]

    def __str__(self) -> str:
        return f"Comment {self.pk}"
