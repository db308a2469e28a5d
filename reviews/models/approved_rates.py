from typing import Self

from django.db import models

from filings.models.people import Carrier
from filings.models.plans import Premiums
from reviews.models.decisions import Disposition


class ApprovedRateQuerySet(models.QuerySet["ApprovedRate"]):
    def in_force(self) -> Self:
        return self.filter(superseded_at=None)


class ApprovedRate(Premiums):
    """A copy of filed cents, made at approval. Only `superseded_at` ever changes."""

    disposition = models.ForeignKey(Disposition, models.PROTECT, related_name="rates")
    carrier = models.ForeignKey(Carrier, models.PROTECT, related_name="+")
    market = models.CharField(max_length=20)
    approved_at = models.DateTimeField()
    superseded_at = models.DateTimeField(null=True)

    objects = ApprovedRateQuerySet.as_manager()
