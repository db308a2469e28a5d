"""The sheets of a stored document. The web process never parses the file itself."""

import threading
from functools import lru_cache

from filings.models.documents import Document
from filings.stored import bytes_of
from ratecalc.reading.intake.uploads import Upload
from ratecalc.reading.intake.window import SheetOutline, open_book
from ratecalc.reading.sandbox import Sandbox

_SECONDS = 25
"""Less than a web server waits for a page."""
_ONE_CHILD = threading.Lock()
"""Each may take most of a gigabyte."""


def sheets_of(document: Document) -> list[SheetOutline]:
    """None for a letter, an image and the like. Raises UnreadableFile."""
    return [] if document.pages else _book(document.sha256)


@lru_cache(maxsize=12)
def _book(sha256: str) -> list[SheetOutline]:
    with _ONE_CHILD, Sandbox(_SECONDS, patience=1) as sandbox:
        return sandbox.call(open_book, Upload("", bytes_of(sha256)))
