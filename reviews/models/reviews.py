"""Who reviews a filing, and by when."""

from django.db import models

from filings.models.filings import Filing
from filings.models.people import User


class Review(models.Model):
    """Begun by the first submission. A filing loaded as history has none until it is reopened."""

    filing = models.OneToOneField(Filing, models.PROTECT, primary_key=True, related_name="review")
    reviewer = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    received_on = models.DateField()
    reopened_on = models.DateField(null=True)
    extended_to = models.DateField(null=True, help_text="The last extension of this review period.")
    # These follow from the dates above and the parameters. They are kept so that lists can sort.
    comment_ends = models.DateField(help_text="The last day of public comment.")
    deemer_date = models.DateField(help_text="The last day on which to decide.")

    def __str__(self) -> str:
        return f"Review of filing {self.pk}"
