"""The sheets of a stored document. The web process never parses the file itself."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager, nullcontext, suppress
from dataclasses import dataclass, field
from functools import lru_cache

from django.core.cache import cache

from filings.kept import Stage, ahead_in, kept
from filings.models.documents import Document
from filings.models.filings import Submission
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


@dataclass(frozen=True)
class _Stored:
    """Kept under its digest, whichever child opens it."""

    sha256: str
    child: Callable[[], AbstractContextManager[Sandbox]] = field(repr=False)


@kept
def _opened(file: _Stored) -> list[SheetOutline]:
    with file.child() as sandbox:
        return sandbox.call(open_book, Upload("", bytes_of(file.sha256)))


@ahead_in(Stage.FILES)
def _open_workbooks(submission: Submission) -> None:
    with ExitStack() as stack:
        shared = lru_cache(lambda: nullcontext(stack.enter_context(one_child())))
        for document in submission.documents.current():
            if not (document.pages or document.reading.get("error")):
                with suppress(UnreadableFile):
                    _opened(_Stored(document.sha256, shared))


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
            self._sheets = _opened(_Stored(self._sha256, one_child))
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
