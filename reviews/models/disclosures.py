from typing import Self

from django.db import models

from filings.models.filings import Submission
from filings.models.people import User
from reviews.models.rounds import Objection
from reviews.models.versioned import Versioned


class DisclosureQuerySet(models.QuerySet["Disclosure"]):
    def visible_to(self, user: User) -> Self:
        return self.filter(submission__in=Submission.objects.visible_to(user))


class Disclosure(Versioned):
    """Why a revision changes the inputs of one driver."""

    submission = models.ForeignKey(Submission, models.PROTECT, related_name="disclosures")
    driver = models.CharField(max_length=30)
    objection = models.ForeignKey(Objection, models.PROTECT, null=True, related_name="disclosures")
    reason = models.TextField(blank=True)
    covers = models.JSONField(
        help_text="The new values that the actuary saw, by key. A later upload may change others."
    )

    objects = DisclosureQuerySet.as_manager()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["submission", "driver"], name="one_disclosure")
        ]

    def __str__(self) -> str:
        return f"Disclosure of {self.driver}"
