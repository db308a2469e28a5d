"""Reading a submission's documents, each in a child process under limits."""

from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager
from itertools import chain, count
from typing import NamedTuple

from django.core.cache import cache

from filings import storage
from filings.models.documents import Document
from filings.models.filings import Submission
from filings.models.labels import Mapping
from filings.printed import as_checked, splits_of
from ratecalc.reading import kinds
from ratecalc.reading.documents import File
from ratecalc.reading.intake.uploads import Upload
from ratecalc.reading.prose.typed import with_typed_figures
from ratecalc.reading.result import Reading
from ratecalc.reading.sandbox import Sandbox


class Read(NamedTuple):
    documents: list[Document]
    readings: list[Reading]
    """One for each of `documents`."""
    replaced: list[Document]
    """Carried forward, but a new file of the same kind has come. `set_aside` says which."""


def read_documents(
    submission: Submission,
    say: Callable[[str], None],
    child: AbstractContextManager[Sandbox] | None = None,
) -> Read:
    """By default in a child of its own, with the mappings that reach the filing."""
    current = list(submission.documents.current())
    read, numbers = Read([], [], []), count(1)

    def load(document: Document) -> File:
        say(f"Reading {document.name} ({next(numbers)} of {len(current)})")
        return Upload(document.name, storage.load(document.sha256)), document.chosen_kind

    def add(documents: list[Document]) -> None:
        whole = [each for each in documents if each.sha256 not in splits]
        divided = [each for each in documents if each.sha256 in splits]
        readings = chain(
            sandbox.read_each(map(load, whole), say),
            (sandbox.read(*load(each), splits[each.sha256], say=say) for each in divided),
        )
        for document, reading in zip(whole + divided, readings, strict=True):
            read.documents.append(document)
            read.readings.append(as_checked(document, _as_typed(document, reading)))

    splits = splits_of(submission.filing_id)
    mappings = Mapping.objects.reaching(submission.filing)
    with child or Sandbox(mappings=mappings.for_readers(), scans=cache) as sandbox:
        # New files first, so that a carried one which they replace need not be read.
        add([document for document in current if not document.carried_from])
        newcomers = _newcomers(read) if submission.is_draft else {}
        kept = []
        for document in (each for each in current if each.carried_from):
            if successor := newcomers.get(place_of(document)):
                document.set_aside = replaced_by(successor)
                read.replaced.append(document)
            else:
                kept.append(document)
        add(kept)
    return read


def read_all(uploads: Sequence[Upload], say: Callable[[str], None]) -> list[Reading]:
    """Files that belong to no filing yet. What is made out of scans is kept for their analysis."""
    with Sandbox(mappings=Mapping.objects.reaching(None).for_readers(), scans=cache) as sandbox:
        return list(sandbox.read_each(((upload, "") for upload in uploads), say))


def _newcomers(read: Read) -> dict[tuple[str, str], Document]:
    """A file replaces others once, on taking its kind, so that what is put back stays."""
    return {
        _place(reading.kind, reading.version): document
        for document, reading in zip(read.documents, read.readings, strict=True)
        if reading.kind not in (kinds.SUPPORTING, document.kind)
    }


def replaced_by(successor: Document) -> str:
    return f"Replaced by {successor.name}"


def place_of(document: Document) -> tuple[str, str]:
    return _place(document.chosen_kind or document.kind, document.version)


def _place(kind: str, version: str) -> tuple[str, str]:
    """A new Pennsylvania memorandum does not replace the federal one."""
    return kind, version if kind == kinds.MEMORANDUM else ""


def _as_typed(document: Document, reading: Reading) -> Reading:
    if document.typed and reading.kind == kinds.COVER_LETTER and not reading.error:
        return with_typed_figures(reading, document.typed)
    return reading
