"""The sheets of a stored document. The web process never parses the file itself."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache

from django.core.cache import cache

from filings.models.documents import Document
from filings.stored import bytes_of
from ratecalc.reading.intake.errors import UnreadableFile
from ratecalc.reading.intake.uploads import Upload
from ratecalc.reading.intake.window import SheetOutline, open_book
from ratecalc.reading.mappings import NO_MAPPINGS, LabelMappings
from ratecalc.reading.sandbox import Sandbox

_SECONDS = 25
"""Less than a web server waits for a page."""
_CHILDREN = threading.Semaphore(3)
"""Each may take most of a gigabyte. More than one, so that a slow workbook holds no other up."""
_REFUSAL_SECONDS = 120
"""A refusal is kept only this long, since a busy host may have caused it."""
_FINDING = threading.Lock()


@contextmanager
def one_child(mappings: LabelMappings = NO_MAPPINGS) -> Iterator[Sandbox]:
    """For reading a file while a page waits."""
    with _CHILDREN, Sandbox(_SECONDS, patience=1, mappings=mappings, scans=cache) as sandbox:
        yield sandbox


class _Book:
    """One workbook. Those who ask for it at once wait for the same reading."""

    def __init__(self, sha256: str) -> None:
        self._sha256, self._reading = sha256, threading.Lock()
        self._sheets: list[SheetOutline] | None = None
        self._refusal, self._refused_until = "", 0.0

    def sheets(self) -> list[SheetOutline]:
        with self._reading:
            if self._sheets is None and time.monotonic() > self._refused_until:
                self._read()
            if self._sheets is None:
                raise UnreadableFile(self._refusal)
            return self._sheets

    def _read(self) -> None:
        try:
            with one_child() as sandbox:
                self._sheets = sandbox.call(open_book, Upload("", bytes_of(self._sha256)))
        except UnreadableFile as error:
            self._refusal, self._refused_until = str(error), time.monotonic() + _REFUSAL_SECONDS


_book = lru_cache(maxsize=12)(_Book)


def sheets_of(document: Document) -> list[SheetOutline]:
    """None for a letter, an image and the like. Raises UnreadableFile."""
    return [] if document.pages else sheets_in(document.sha256)


def sheets_in(sha256: str) -> list[SheetOutline]:
    with _FINDING:
        book = _book(sha256)
    return book.sheets()
