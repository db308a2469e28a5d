from django.db import models
from django.utils import timezone

from filings.models.rows import columns, from_row, one_row


class Restoration(models.Model):
    """That the database was put back from a backup. What clients learnt before may be gone."""

    backup_made_at = models.DateTimeField()
    restored_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"Restored at {self.restored_at}, from a backup of {self.backup_made_at}"


def last_restoration() -> Restoration | None:
    """In SQL, as every read of the rates asks."""
    sql = f"SELECT {columns(Restoration)} FROM reviews_restoration ORDER BY id DESC LIMIT 1"
    row = one_row(sql, [])
    return from_row(Restoration, row) if row else None
