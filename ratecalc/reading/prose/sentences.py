"""A memorandum's sentences, each under its heading, however its lines were wrapped."""

import re
from collections.abc import Iterator
from typing import NamedTuple

_LINE = re.compile(r"[^\n]*\S[^\n]*")
_MARKER = re.compile(
    r"^(?:[-•\uf0b7]\s+|•|(?:section\s)?(?:\d{1,2}|[IVX]{1,5}|[A-Za-z])(?:\.\d{1,2})*[.)]\s+"
    r"|(?:\d{1,2}|[IVX]{1,5})\.\d{1,2}\s+(?=[A-Z])){1,3}"
)
_LABELLED = re.compile(r"[A-Z][^:.]{1,70}:")
_VALUE = re.compile(r"[-+($]{0,3}\.?\d[\d,.]*\)?(?:%|\s*$|\sPMPM)")
_ENDS_IN_VALUE = re.compile(r"[\d%)]$")
_OPEN_ENDED = re.compile(r"(?:,|\b(?:the|of|to|and|an?|in|for|by|from|with|is|are|our))$")
_NOT_A_HEADING = re.compile(
    r"[%$]|\d\.\d|[.,;]$|:\s*\S|\b(?:is|are|was|were|has|have|will)\b|^(?:The|This|We|Our) "
    r"|\b\d{1,2}(?:, |/)20\d\d\b|\bPage \d"  # a page's footer
)
_SENTENCE_END = re.compile(r"(?<!\bNo)(?<!\bInc)(?<!\bvs)(?<!\b[A-Za-z])\.\s+(?=[A-Z“\"(])")
_SHORT_LINE = 60
_LONGEST_HEADING = 10


class Sentence(NamedTuple):
    text: str
    offset: int
    heading: str
    lead_in: str
    """The words that open the list which it is in: "Last year's filing assumed:"."""


def sentences(text: str, start: int, end: int) -> Iterator[Sentence]:
    heading = lead_in = ""
    for first, last in _paragraphs(text, start, end):
        marker = _MARKER.match(text[first:last])
        first += marker.end() if marker else 0
        words = " ".join(text[first:last].split())
        if _is_heading(words):
            heading, lead_in = words.rstrip(":"), ""
            continue
        for stop in [*(m.end() for m in _SENTENCE_END.finditer(text, first, last)), last]:
            if said := " ".join(text[first:stop].split()):
                yield Sentence(said, first, heading, lead_in)
            first = stop
        if words.endswith(":"):
            lead_in = said
        elif words.endswith(".") and not marker:
            lead_in = ""


def _is_heading(line: str) -> bool:
    is_short = len(line.split()) <= _LONGEST_HEADING
    return is_short and line[:1].isupper() and not _NOT_A_HEADING.search(line)


def _paragraphs(text: str, start: int, end: int) -> Iterator[tuple[int, int]]:
    first, last, before = start, start, ""
    for match in _LINE.finditer(text, start, end):
        line = match[0].strip()
        at = match.start() + match[0].index(line[0])
        if not before:
            first = at
        elif not _runs_on(before, line):
            yield first, last
            first = at
        last, before = at + len(line), line
    if before:
        yield first, last


def _runs_on(before: str, line: str) -> bool:
    if _VALUE.match(line) and not before.endswith("."):
        return True
    if _MARKER.match(line) or before.endswith((".", ":", "?")):
        return False
    if line[0].islower() or _OPEN_ENDED.search(before):
        return True
    if _LABELLED.match(line) or (_ENDS_IN_VALUE.search(before) and line[0].isupper()):
        return False
    return len(before) >= _SHORT_LINE
