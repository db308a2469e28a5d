from django.db import models
from django.utils import timezone


class Restoration(models.Model):
    """That the database was put back from a backup. What clients learnt before may be gone."""

    backup_made_at = models.DateTimeField()
    restored_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"Restored at {self.restored_at}, from a backup of {self.backup_made_at}"
