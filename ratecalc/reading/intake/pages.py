"""The text of a PDF, Word or text file, page by page."""

import zipfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import closing
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException, ElementTree

from ratecalc.reading.intake import limits
from ratecalc.reading.intake.archives import main_part
from ratecalc.reading.intake.cms_xml import local_name
from ratecalc.reading.intake.errors import DAMAGED, ENCRYPTED, UnreadableFile
from ratecalc.reading.intake.text import plain_text

_PAGE_CHARACTERS = 4000
_WORD_CHARACTERS = {"tab": "\t", "cr": "\n", "noBreakHyphen": "-", "lastRenderedPageBreak": "\f"}
# Formatting, what tracked changes took out, and the second copy that Word keeps of a text box.
_WORD_UNSEEN = {"pPr", "rPr", "del", "moveFrom", "Fallback"}


def pdf_pages(data: bytes) -> list[str]:
    """A scanned page is ''. Raises UnreadableFile."""
    import pypdfium2  # Most files are workbooks, and need not wait for it.

    def texts(document: pypdfium2.PdfDocument) -> Iterator[str]:
        for page in document:
            with closing(page), closing(page.get_textpage()) as text:
                # PDFium marks a hyphen at the end of a line with one of these.
                found = text.get_text_range().replace("\x02", "-").replace("\ufffe", "-")
                yield plain_text(found).strip()

    try:
        with closing(pypdfium2.PdfDocument(data)) as document:
            _check(len(document), 0)
            return _within_limits(texts(document))
    except pypdfium2.PdfiumError as error:
        raise UnreadableFile(ENCRYPTED if "password" in str(error).lower() else DAMAGED) from error


def word_pages(archive: zipfile.ZipFile) -> list[str]:
    """Pages end where Word last ended them. A table's row is a line, with tabs between cells."""
    try:
        with archive.open(main_part(archive) or "word/document.xml") as part:
            body = ElementTree.parse(part).getroot()
        assert body is not None
        text = "".join(_word_text(body))
    except (
        ParseError,
        DefusedXmlException,
        zipfile.BadZipFile,
        zlib.error,
        RecursionError,
    ) as error:
        raise UnreadableFile(DAMAGED) from error
    # Word marks a page that was broken by hand twice.
    return [page for page in text_pages(plain_text(text)) if page]


def _word_text(element: Element) -> Iterator[str]:
    for child in element:
        name = local_name(child)
        if name == "t":
            yield child.text or ""
        elif name == "br":
            yield "\f" if "page" in child.attrib.values() else "\n"
        elif name in _WORD_CHARACTERS:
            yield _WORD_CHARACTERS[name]
        elif name == "tc":
            yield "".join(_word_text(child)).strip("\n") + "\t"
        elif name not in _WORD_UNSEEN:
            yield from _word_text(child)
            yield "\n" * (name in ("p", "tr"))


def text_pages(text: str) -> list[str]:
    """Pages end at form feeds. A text without any is cut between lines into pages of usual size."""
    _check(0, len(text))
    pages = text.rstrip().split("\f") if "\f" in text else _cut(text)
    return _within_limits(page.strip() for page in pages)


def _cut(text: str) -> Iterator[str]:
    start = 0
    while start < len(text):
        end = text.find("\n", start + _PAGE_CHARACTERS) + 1 or len(text)
        yield text[start:end]
        start = end


def _within_limits(pages: Iterable[str]) -> list[str]:
    kept, characters = [], 0
    for page in pages:
        kept.append(page)
        characters += len(page)
        _check(len(kept), characters)
    return kept


def _check(pages: int, characters: int) -> None:
    if pages > limits.PAGES:
        limit = f"{limits.PAGES:,} pages"
    elif characters > limits.TEXT_CHARACTERS:
        limit = f"{limits.TEXT_CHARACTERS:,} characters of text"
    else:
        return
    raise UnreadableFile(f"It is past the limit of {limit}. Split it into several files.")
