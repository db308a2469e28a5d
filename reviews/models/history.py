from datetime import datetime, timedelta
from typing import Self

from django.conf import settings
from django.db import models
from django.utils import timezone

from filings.models.jobs import Job, JobStatus
from filings.models.people import User


class LoadStage(models.TextChoices):
    CHECKING = "checking"
    CHECKED = "checked"
    LOADING = "loading"
    LOADED = "loaded"


class HistoryLoadQuerySet(models.QuerySet["HistoryLoad"]):
    def waiting(self) -> Self:
        """There is work to do, and no live worker is at it."""
        return self.filter(status=JobStatus.QUEUED)


class HistoryLoad(Job):
    """A supervisor's upload of earlier filings. It is tried first, then loaded on their word."""

    task = "reviews.load_history"

    stage = models.CharField(max_length=10, choices=LoadStage, default=LoadStage.CHECKING)
    results = models.JSONField(default=list, help_text="Of this stage so far: one for each filing.")
    passed_over = models.JSONField(
        default=list, help_text="The sources that are not the approved version of their filing."
    )
    stored_before = models.JSONField(
        default=list, help_text="The ids of the filings that earlier runs loaded."
    )
    created_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)

    objects = HistoryLoadQuerySet.as_manager()

    def __str__(self) -> str:
        return ", ".join(file.name for file in self.files.all())

    @property
    def is_working(self) -> bool:
        return self.is_pending

    @property
    def held_until(self) -> datetime:
        """Until when no other worker takes it. Released programs read this."""
        stale = timedelta(seconds=settings.JOB_STALE_SECONDS)
        return self.touched_at + stale if self.status == JobStatus.RUNNING else self.queued_at

    @property
    def stopped_loading(self) -> bool:
        return self.status == JobStatus.FAILED and self.stage == LoadStage.LOADING

    @property
    def stored(self) -> list[int]:
        """The ids of all the filings that it has loaded."""
        return [*self.stored_before, *(r["filing"] for r in self.results if "filing" in r)]

    @property
    def loadable(self) -> int:
        return sum(result["loads"] for result in self.results)


class Holds(models.TextChoices):
    FOLDERS = "folders"
    PACKETS = "packets"
    RATES = "rates"
    ATTRIBUTES = "attributes"


class HistoryFile(models.Model):
    load = models.ForeignKey(HistoryLoad, models.PROTECT, related_name="files")
    holds = models.CharField(max_length=10, choices=Holds)
    name = models.CharField(max_length=255)
    sha256 = models.CharField(max_length=64)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.name
