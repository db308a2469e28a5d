"""The completeness and redaction checklist, filled in from what was read."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from filings.models.documents import Document
from filings.models.filings import Submission
from filings.outlines import outline_of
from ratecalc.reading import kinds
from ratecalc.reading.prose.responses import lines_of, words_of
from ratecalc.reading.prose.standard_answers import Ticked, filed_checklist
from reviews.public.documents import Standing, standings
from reviews.standard.answers import text_documents, typed_for
from reviews.standard.lists import Item, lists_for

_LONGEST_HEADING = 12
_FILLER = {"and", "of", "the", "item", "count", "identification", "information", "composition"}


class Line(NamedTuple):
    item: Item
    found: list[str]
    missing: list[str]
    proposed: Ticked
    """From the issuer's own checklist; else from the documents."""
    ticked: Ticked
    basis: str
    """typed, filed or found."""


def checklist_of(submission: Submission) -> list[Line]:
    items = lists_for(submission.filing.plan_year).items
    texts = list(text_documents(submission).defer(None)) if items else []
    wanted = {item.key: (item.reference, item.title) for item in items}
    filed = {k: v for text in texts for k, v in filed_checklist(text.pages, wanted).items()}
    public = [each for each in standings(submission) if not each.document.error]
    tables, typed = outline_of(submission).tables, typed_for(submission).ticks
    headings = list(_headings(texts))
    lines = []
    for item in items:
        own = [each for each in public if _is_its_document(item, each.document)]
        evidence = dict(_evidence(item, own, headings, tables))
        found = [what for what, is_there in evidence.items() if is_there]
        proposed = filed.get(item.key) or _as_found(bool(found) and all(evidence.values()), own)
        ticked = Ticked(**typed[item.key]) if item.key in typed else proposed
        basis = "typed" if item.key in typed else "filed" if item.key in filed else "found"
        missing = [what for what in evidence if what not in found]
        lines.append(Line(item, found, missing, proposed, ticked, basis))
    return lines


def _is_federal(item: Item) -> bool:
    return "Part III" in item.title


def _is_its_document(item: Item, document: Document) -> bool:
    is_federal = document.version == "Part III"
    is_memorandum = item.document == kinds.MEMORANDUM
    return document.kind == item.document and (not is_memorandum or is_federal == _is_federal(item))


def _headings(documents: list[Document]) -> Iterator[tuple[str, int, set[str]]]:
    for document in documents:
        for number, page in enumerate(document.pages if document.kind == kinds.MEMORANDUM else ()):
            for line in lines_of(page):
                if len(line.split()) <= _LONGEST_HEADING and not line.endswith("."):
                    yield document.name, number + 1, _telling(line)


def _telling(text: str) -> set[str]:
    return {word.rstrip("s") for word in words_of(text)} - _FILLER


def _evidence(
    item: Item, own: list[Standing], headings: list[tuple[str, int, set[str]]], tables: set[str]
) -> Iterator[tuple[str, bool]]:
    names = [each.document.name for each in own]
    if item.document == kinds.MEMORANDUM and not _is_federal(item):
        wanted = _telling(item.title)
        places = (
            f"{n}, page {page}" for n, page, words in headings if n in names and wanted <= words
        )
        place = next(places, "")
        yield place or "its heading in the memorandum", bool(place)
    elif item.document:
        yield names[0] if names else "the document", bool(names)
    for number in re.findall(r"\w+", item.tables):
        yield f"Table {number}", f"Table {number}" in tables


def _as_found(completed: bool, own: list[Standing]) -> Ticked:
    """That a document is redacted does not say which of its sections are."""
    versions = [each.version for each in own if each.version]
    if versions and all(version.is_unredacted for version in versions):
        return Ticked(completed, redacted=False)
    if versions and own[0].document.kind != kinds.MEMORANDUM:
        return Ticked(completed, redacted=True, justified=any(each.claim for each in own))
    return Ticked(completed)
