"""Readers turn a file into figures. A document is recognized by its content alone."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import starmap
from pathlib import PurePosixPath
from threading import Event
from typing import Protocol

from ratecalc.core.collector import collector_paused
from ratecalc.core.wording import counted, listing, quoted
from ratecalc.reading import (
    benefits,
    crosswalk,
    exhibits,
    kinds,
    pa_rate_tables,
    prose,
    rates,
    service_area,
    urrt,
)
from ratecalc.reading.intake import limits
from ratecalc.reading.intake.containers import WORKBOOKS, Content, open_content
from ratecalc.reading.intake.errors import DAMAGED, UnreadableFile
from ratecalc.reading.intake.pages import text_pages
from ratecalc.reading.intake.text import decode
from ratecalc.reading.intake.uploads import Upload, zip_members
from ratecalc.reading.letter_marks import mark_letters
from ratecalc.reading.mappings import NO_MAPPINGS, LabelMappings
from ratecalc.reading.packet import PacketPart
from ratecalc.reading.packets import scans as ocr
from ratecalc.reading.packets.reader import PacketReader, Scans
from ratecalc.reading.result import Reading
from ratecalc.reading.supporting import reader as supporting_exhibits

File = tuple[Upload, str]
"""With the kind that the actuary chose for it, or ''."""


class Reader(Protocol):
    def recognizes(self, content: Content) -> bool: ...

    def read(self, content: Content, reading: Reading) -> None:
        """Fill the reading, or raise UnreadableFile."""


READERS: dict[str, Reader] = {
    kinds.URRT: urrt,
    kinds.PA_EXHIBITS: exhibits,
    kinds.RATES: rates,
    kinds.PA_RATE_TABLES: pa_rate_tables,
    kinds.CROSSWALK: crosswalk,
    kinds.PLANS_AND_BENEFITS: benefits,
    kinds.SERVICE_AREA: service_area,
    kinds.SUPPORTING_EXHIBITS: supporting_exhibits,
}
"""Of workbooks and other grids. `prose` reads the kinds that are text."""

_WORKBOOK_SUFFIXES = {".xlsx", ".xlsm", ".xlsb", ".xls", ".ods"}
_KNOWN = (*WORKBOOKS, "pdf", "docx", "csv")
_PROSE_WORDS = ("Dear ", "Sincerely", "Actuarial Memorandum", "ACTUARIAL MEMORANDUM")
_SHEET_TITLES = ("Template Part", "Unified Rate Review v", "Data Collection", "Table Template v")
_KEPT = "No figures are read from it. It is kept with the filing."


@collector_paused()
def read_document(
    upload: Upload,
    kind: str = "",
    split: Sequence[PacketPart] = (),
    scans: Scans | None = None,
    mappings: LabelMappings = NO_MAPPINGS,
) -> Reading:
    """Read one file in this process. `sandbox` does the same for untrusted ones.

    `kind` is the actuary's correction: one of `kinds.NAMES`, in place of the kind recognized.
    `split` is a reviewer's correction of a packet's parts. `scans` come from `Sandbox.read`.
    """
    return _read_document(upload, kind, split=split, scans=scans, mappings=mappings)


@collector_paused()
def read_together(files: Sequence[File], mappings: LabelMappings = NO_MAPPINGS) -> list[Reading]:
    """As `read_document` for each file and its kind.

    Most of a filing's time goes on parsing its rates. The other files are read meanwhile.
    """
    read = partial(_read_document, mappings=mappings)
    if len(files) < 2:
        return list(starmap(read, files))
    at = max(range(len(files)), key=lambda each: len(files[each][0].data))
    parsing = Event()

    def read_others() -> list[Reading]:
        # Begun any sooner, this would only take turns with the other thread.
        parsing.wait()
        return list(starmap(read, [*files[:at], *files[at + 1 :]]))

    with ThreadPoolExecutor(1) as thread:
        others = thread.submit(read_others)
        try:
            largest = read(*files[at], parsing.set)
        finally:
            parsing.set()
    return [*others.result()[:at], largest, *others.result()[at:]]


def _read_document(
    upload: Upload,
    kind: str,
    on_parsing: Callable[[], None] = lambda: None,
    split: Sequence[PacketPart] = (),
    scans: Scans | None = None,
    mappings: LabelMappings = NO_MAPPINGS,
) -> Reading:
    if kind and kind not in kinds.NAMES:
        raise ValueError(f"not a kind of document: {kind!r}")
    reading = Reading(upload.name, mappings=mappings)
    try:
        content = open_content(*upload, on_parsing)
        if content.container == "pdf":
            reading.scanned = ocr.scanned_pages(content.data, content.pages)
        for number, page in (scans or {}).items():
            content.pages[number - 1] = page.text
        found = _kinds_in(content)
        packet = PacketReader(content, scans) if _may_be_packet(content, found) else None
        found = [kinds.PACKET] if packet and (split or packet.recognizes) else found
        reading.kind = kind or found[0]
        if reading.kind != kinds.PACKET:
            _read(content, reading, found)
        elif packet:
            packet.read(reading, split)
            reading.notes += _nothing_printed(reading)
        else:
            raise _not_of_kind(kinds.PACKET, "it is not a PDF, Word or text file")
        if content.container == "pdf":
            mark_letters(reading, content.data, scans or {})
        reading.notes += _notes_on_scans(reading.scanned, scans)
    except UnreadableFile as error:
        return unread(upload.name, str(error), kind, reading.kind)
    if reading.kind != found[0]:
        reading.notes.insert(
            0, f"The actuary set its kind. It was recognized as “{kinds.NAMES[found[0]]}”."
        )
    return reading


def unread(file: str, cause: str, chosen: str = "", recognized: str = kinds.SUPPORTING) -> Reading:
    """A file that cannot be read. If it is only to be kept, that stands in nothing's way."""
    if chosen == kinds.SUPPORTING:
        return Reading(file, notes=[cause, _KEPT])
    return Reading(file, chosen or recognized, error=cause)


def _kinds_in(content: Content) -> list[str]:
    if content.container == "zip":
        zip_members(content.data)
        raise UnreadableFile("It is a zip inside a zip. Upload it by itself.")
    found = [kind for kind, reader in READERS.items() if reader.recognizes(content)]
    found = found or [prose.kind_of(content)]
    if found != [kinds.SUPPORTING] or content.container in _KNOWN:
        return found
    suffix = PurePosixPath(content.file).suffix.lower()
    if suffix == ".pdf" and content.container == "other":
        raise UnreadableFile(DAMAGED)
    if suffix in _WORKBOOK_SUFFIXES:
        raise UnreadableFile(
            "It is named like an Excel workbook but is not one. Save it from Excel as .xlsx."
        )
    return found


def _nothing_printed(reading: Reading) -> list[str]:
    submissions = reading.packet.readings.values() if reading.packet else ()
    if any(part.figures or part.rates for parts in submissions for part in parts):
        return []
    if reading.packet and reading.packet.quoted:
        return ["It prints no template. The figures that its sentences quote are not checked."]
    return ["It was taken for a published packet, but no figure could be read from it."]


def _may_be_packet(content: Content, found: list[str]) -> bool:
    """A text that is mostly printed tables looks like a CSV file, but has prose or more sheets."""
    if content.container != "csv":
        return bool(content.pages)
    if len(content.data) > limits.TEXT_CHARACTERS:
        return False
    text = decode(content.data) or ""
    is_one_sheet = sum(text.count(title) for title in _SHEET_TITLES) < 2
    if found[0] in READERS and is_one_sheet and not any(words in text for words in _PROSE_WORDS):
        return False
    content.pages = content.pages or text_pages(text)
    return True


def _notes_on_scans(scanned: list[int], scans: Scans | None) -> list[str]:
    pages = counted(len(scanned), "scanned page")
    if scans:
        unsure = "Check what was read against the page."
        return [f"Its {pages} went through text recognition. {unsure}"]
    if len(scanned) > limits.SCANNED_PAGES:
        limit = f"past the limit of {limits.SCANNED_PAGES} for one file"
        return [f"Its {pages} are not read: they are {limit}. Split it into several files."]
    return [f"It has {pages}. {ocr.INSTALL}"] if scanned and not ocr.is_installed() else []


def _read(content: Content, reading: Reading, found: list[str]) -> None:
    if reading.kind in READERS:
        _read_grids(content, reading, found)
        return
    if reading.kind in kinds.PROSE and content.container in WORKBOOKS:
        raise _not_of_kind(reading.kind, "it is a workbook, not a PDF, Word or text file")
    if reading.kind in kinds.PROSE or content.container != "csv":
        reading.pages = content.pages
    reading.notes += _missing_text(content, reading.kind)
    if reading.kind == kinds.SUPPORTING:
        reading.notes.append(_KEPT)
    else:
        prose.read(content, reading)


def _read_grids(content: Content, reading: Reading, found: list[str]) -> None:
    if reading.kind not in found:
        raise _not_of_kind(reading.kind, "it lacks that template's titles and headers")
    READERS[reading.kind].read(content, reading)
    if others := [quoted(kinds.NAMES[kind]) for kind in found if kind != reading.kind]:
        reading.notes.append(
            f"It also holds sheets like those of {listing(others)}, which are not read. "
            "Send each document as a file of its own."
        )
    if content.stale:
        reading.notes.append(
            "It was saved without calculating its formulas. Its typed inputs were read, "
            "and the results that it lacks were recomputed."
        )


def _not_of_kind(kind: str, why: str) -> UnreadableFile:
    return UnreadableFile(
        f"It is marked as “{kinds.NAMES[kind]}”, but {why}. Choose another kind or another file."
    )


def _missing_text(content: Content, kind: str) -> list[str]:
    remedy = "Send a PDF saved from the original, a .docx or a .txt."
    blank = sum(not page for page in content.pages)
    if content.container == "pdf" and blank == len(content.pages):
        return [f"It has no text: it is probably a scan. {remedy}"]
    if content.container == "pdf" and blank:
        return [f"It has {counted(blank, 'page')} with no text, blank or scanned."]
    if kind in kinds.PROSE and not any(content.pages):
        return [f"No text can be taken from it. {remedy}"]
    return []
