"""What the actuary says of a document in a draft: its kind, and figures that were not read."""

from collections.abc import Mapping

from django.db import transaction

from filings.errors import Refused
from filings.jobs.reading import replaced_by
from filings.models.documents import Document
from filings.models.people import User
from filings.services.drafts import draft_changed, lock_draft
from ratecalc.core.cells import as_text
from ratecalc.core.wording import listing, quoted
from ratecalc.reading import kinds
from ratecalc.reading.prose.typed import TYPABLE, parse_entries


@transaction.atomic
def correct_kind(user: User, document: Document, kind: str) -> Document:
    """An empty `kind` leaves it to the file's content again."""
    document = _lock(user, document)
    if kind and kind not in kinds.NAMES:
        raise Refused(f"{quoted(kind)} is not a kind of document.")
    if kind == document.chosen_kind:
        return document
    document.chosen_kind = kind
    document.save(update_fields=["chosen_kind"])
    if kind != document.kind:
        _bring_back_what_it_replaced(document)
    said = f"Set the kind of {document.name} to “{kinds.NAMES[kind]}”" if kind else ""
    draft_changed(user, document.submission, said or f"Cleared the kind set for {document.name}")
    return document


@transaction.atomic
def type_figures(user: User, document: Document, entries: Mapping[str, str]) -> Document:
    """These replace all that were typed before. Raises BadEntries."""
    document = _lock(user, document)
    if (document.chosen_kind or document.kind) != kinds.COVER_LETTER:
        raise Refused("Figures can be typed in only for a cover letter. Set its kind first.")
    parse_entries(entries)
    typed = {name: text for name, entry in entries.items() if (text := as_text(entry))}
    if typed == document.typed:
        return document
    document.typed = typed
    document.save(update_fields=["typed"])
    figures = listing((f"{TYPABLE[n].label} {text}" for n, text in typed.items()), len(TYPABLE))
    said = f"Typed in for {document.name}: {figures}" if typed else ""
    draft_changed(user, document.submission, said or f"Cleared what was typed for {document.name}")
    return document


def _lock(user: User, document: Document) -> Document:
    draft = lock_draft(user, document.submission)
    locked = draft.documents.defer("pages").get(pk=document.pk)
    if locked.set_aside:
        raise Refused(f"{locked.name} is no longer part of the draft. Put it back first.")
    return locked


def _bring_back_what_it_replaced(document: Document) -> None:
    """A file taken for the wrong kind must not cost the revision its real document of that kind."""
    others = document.submission.documents
    replaced = others.filter(set_aside=replaced_by(document))
    if replaced.exclude(name__in=others.current().values("name")).update(set_aside=""):
        # As one not yet read, it replaces them again if its kind turns out the same.
        others.filter(pk=document.pk).update(kind="")
