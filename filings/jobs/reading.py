"""Reading a submission's documents, each in a child process under limits."""

from collections.abc import Callable
from typing import NamedTuple

from filings import storage
from filings.models.documents import Document
from filings.models.filings import Submission
from ratecalc.intake.uploads import Upload
from ratecalc.readers import kinds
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
    new_by_kind: dict[str, Document] = {}
    read = Read([], [], [])
    with Sandbox() as sandbox:
        # New files first, so that a carried one which they replace need not be read.
        for at, document in enumerate(sorted(current, key=lambda d: bool(d.carried_from)), 1):
            successor = new_by_kind.get(document.kind)
            if successor and document.carried_from and submission.is_draft:
                document.set_aside = f"Replaced by {successor.name}"
                read.replaced.append(document)
                continue
            say(f"Reading {document.name} ({at} of {len(current)})")
            reading = sandbox.read(Upload(document.name, storage.load(document.sha256)))
            if not document.carried_from and reading.kind != kinds.SUPPORTING:
                new_by_kind[reading.kind] = document
            read.documents.append(document)
            read.readings.append(reading)
    return read
