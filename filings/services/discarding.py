"""Giving up a draft revision, or a filing that was never sent."""

from typing import Any

from django.db import transaction
from django.db.models import PROTECT, ForeignObjectRel, QuerySet
from django.utils import timezone

from filings.fingerprints import require_unchanged
from filings.models.events import Audience, EventKind
from filings.models.filings import Submission
from filings.models.people import User
from filings.services.drafts import lock_unsent
from filings.services.events import record
from filings.services.submitting import draft_as_shown


@transaction.atomic
def discard_draft(user: User, submission: Submission, seen: str | None = None) -> None:
    """Its number is free again. The files stay in the store, and the record gives their hashes."""
    draft = lock_unsent(user, submission)
    require_unchanged(seen, draft_as_shown(draft))
    filing = draft.filing
    files = list(draft.documents.filter(carried_from=None).values("name", "sha256"))
    text, audience = f"Discarded the draft of {str(draft).lower()}", Audience.preparing(draft)
    record(filing, user, EventKind.DRAFT_DISCARDED, text, audience=audience, files=files)
    _delete(Submission.objects.filter(pk=draft.pk))
    if filing.is_draft:
        # The row stays, since the record names it.
        filing.discarded_at = timezone.now()
        filing.save()


def _delete(rows: QuerySet[Any]) -> None:
    """With all that is part of them, in either app. What only mentions them is unlinked."""
    for relation in rows.model._meta.get_fields(include_hidden=True):
        if isinstance(relation, ForeignObjectRel) and relation.on_delete is PROTECT:
            field = relation.field
            dependants = field.model._base_manager.filter(**{f"{field.name}__in": rows})
            if field.null:
                dependants.update(**{field.name: None})
            else:
                _delete(dependants)
    rows.delete()
