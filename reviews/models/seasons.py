"""What the Department plans for a plan year."""

from django.db import models

from reviews.models.department import DepartmentQuerySet

CALENDAR = {
    "filings_due": "Filings due",
    "publication_on": "Proposed rates published",
    "final_on": "Final rates published",
}
"""A season's dates, in their order."""


class Season(models.Model):
    plan_year = models.PositiveSmallIntegerField(primary_key=True)
    filings_due = models.DateField(null=True, blank=True)
    publication_on = models.DateField(
        null=True, blank=True, help_text="Of proposed rates. Estimated dates count from it."
    )
    final_on = models.DateField(null=True, blank=True, help_text="Of final rates.")
    notice_wording = models.JSONField(
        default=dict, help_text="The Bulletin notice's, by part. Empty until it is edited."
    )

    objects = DepartmentQuerySet.as_manager()

    def __str__(self) -> str:
        return f"Season for {self.plan_year}"
