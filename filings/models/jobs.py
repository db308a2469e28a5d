from typing import ClassVar, Self

from django.apps import apps
from django.db import models
from django.utils import timezone

from filings.tracing import LONGEST_ID, current_request_id


class JobStatus(models.TextChoices):
    QUEUED = "queued"
    RUNNING = "running"
    DONE = "done"
    FAILED = "failed"


PENDING = (JobStatus.QUEUED, JobStatus.RUNNING)


class Job(models.Model):
    """Work for the background. The row is the job; the broker is only a hint.

    Each subclass is a kind of job. Its Celery task calls `filings.jobs.worker.run_job`.
    """

    task: ClassVar[str]
    """The name of that task. Messages in the broker bear it, so it must never change."""

    status = models.CharField(
        max_length=10, choices=JobStatus, default=JobStatus.QUEUED, db_index=True
    )
    attempts = models.PositiveSmallIntegerField(default=0)
    queued_at = models.DateTimeField(default=timezone.now)
    touched_at = models.DateTimeField(
        default=timezone.now, help_text="When it was last published, or its worker last alive."
    )
    finished_at = models.DateTimeField(null=True)
    progress = models.CharField(max_length=300, blank=True)
    failure = models.TextField(blank=True)
    request_id = models.CharField(max_length=LONGEST_ID, blank=True, default=current_request_id)
    worker = models.CharField(max_length=100, blank=True, help_text="Host and process id.")

    class Meta:
        abstract = True

    @classmethod
    def rows(cls) -> models.QuerySet[Self]:
        return cls._default_manager.all()

    @property
    def is_pending(self) -> bool:
        return self.status in PENDING


def job_kinds() -> list[type[Job]]:
    return [model for model in apps.get_models() if issubclass(model, Job)]
