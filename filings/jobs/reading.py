"""Reading a submission's documents, each in a child process under limits."""

from collections.abc import Callable
from typing import NamedTuple

from filings import storage
from filings.models.documents import Document
from filings.models.filings import Submission
from ratecalc.intake.uploads import Upload
from ratecalc.readers import kinds
from ratecalc.readers.prose.typed import with_typed_figures
from ratecalc.readers.reading import Reading
from ratecalc.sandbox import Sandbox


class Read(NamedTuple):
    documents: list[Document]
    readings: list[Reading]
    """One for each of `documents`."""
    replaced: list[Document]
    """Carried forward, but a new file of the same kind has come. `set_aside` says which."""


def read_documents(submission: Submission, say: Callable[[str], None]) -> Read:
    current = list(submission.documents.current())
    newcomers: dict[tuple[str, str], Document] = {}
    read = Read([], [], [])
    with Sandbox() as sandbox:
        # New files first, so that a carried one which they replace need not be read.
        for at, document in enumerate(sorted(current, key=lambda d: bool(d.carried_from)), 1):
            successor = newcomers.get(
                _place(document.chosen_kind or document.kind, document.version)
            )
            if successor and document.carried_from and submission.is_draft:
                document.set_aside = replaced_by(successor)
                read.replaced.append(document)
                continue
            say(f"Reading {document.name} ({at} of {len(current)})")
            reading = _read(sandbox, document)
            # A file replaces others once, on taking its kind, so that what is put back stays.
            if not document.carried_from and reading.kind not in (kinds.SUPPORTING, document.kind):
                newcomers[_place(reading.kind, reading.version)] = document
            read.documents.append(document)
            read.readings.append(reading)
    return read


def replaced_by(successor: Document) -> str:
    return f"Replaced by {successor.name}"


def _place(kind: str, version: str) -> tuple[str, str]:
    """A new Pennsylvania memorandum does not replace the federal one."""
    return kind, version if kind == kinds.MEMORANDUM else ""


def _read(sandbox: Sandbox, document: Document) -> Reading:
    upload = Upload(document.name, storage.load(document.sha256))
    reading = sandbox.read(upload, document.chosen_kind)
    if document.typed and reading.kind == kinds.COVER_LETTER and not reading.error:
        return with_typed_figures(reading, document.typed)
    return reading
