"""SQLite's index of documents' text. PostgreSQL finds its own without being told."""

from collections.abc import Iterable

from django.db import connection
from django.db.models import Q
from django.db.models.expressions import RawSQL

_MATCHES = "SELECT rowid FROM document_text WHERE document_text MATCH %s"
_UPKEEP = "SELECT 1 FROM sqlite_master WHERE type = 'trigger' AND name = 'document_text_update'"


def may_hold(runs: Iterable[str]) -> Q:
    """Admits every document whose text holds all these runs of letters and digits, and few more."""
    trigrams = {run[at : at + 3] for run in runs if run.isalnum() for at in range(len(run) - 2)}
    if not trigrams or not _is_kept_up():
        return Q()
    return Q(pk__in=RawSQL(_MATCHES, [" ".join(f'"{each}"' for each in sorted(trigrams))]))


def _is_kept_up() -> bool:
    if connection.vendor != "sqlite":
        return False
    with connection.cursor() as cursor:
        return bool(cursor.execute(_UPKEEP).fetchone())
