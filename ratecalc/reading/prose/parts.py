"""Telling which documents a text holds, and where each begins."""

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import accumulate, pairwise
from typing import NamedTuple

from ratecalc.core.figures import Source
from ratecalc.reading import kinds
from ratecalc.reading.prose.phrases import has_summary, normalized

PENNSYLVANIA, FEDERAL = "Pennsylvania", "Part III"
"""The versions of a memorandum."""

_OPENING = 3000
"""A file's first document makes itself known within this many characters."""
_FLAGS = re.IGNORECASE | re.MULTILINE
_SALUTATION = re.compile(r"^ *(?:dear\b|to whom it may concern)[^\n]{0,80}$", _FLAGS)
_CLOSING = re.compile(
    r"^ *(?:sincerely|respectfully|(?:best |kind )?regards|very truly|cordially)\b.{0,20}$", _FLAGS
)
_SUBJECT = re.compile(r"^ *(?:re|subject) ?:", _FLAGS)
_REPLY = re.compile(
    r"objection|\bresponses?\sto\b|\b(?:question|response) (?:#|no\.? )?1\b", _FLAGS
)
_TITLES = {
    kinds.SUPPORTING: r"rate change summary|unique plan design supporting documentation",
    kinds.PART_II: r"consumer[ -]friendly\sjustification|written\sdescription\sjustifying",
    kinds.MEMORANDUM: r"actuarial\smemorandum(?! (?:rate )?exhibit)",
}
_TITLE = re.compile("|".join(f"({title})" for title in _TITLES.values()), _FLAGS)
# A line that only mentions a document: a sentence, a subject, or an item in a list.
_MENTION = re.compile(
    r"\b(?:this|our|is|are|see|with|in|to|please|enclos\w+|attached)\b"
    r"|[a-z]{5}[.,;] *$|^ *(?:[-•]|re ?:|subject ?:)",
    re.IGNORECASE,
)
_SELF_DESCRIPTION = re.compile(
    r"\bthis (?:document (?:is|contains) the (?:part iii )?)?actuarial\smemorandum", _FLAGS
)
_SHORTEST_DOCUMENT = 200


class Part(NamedTuple):
    kind: str
    start: int
    end: int
    version: str = ""


class Text:
    """A file's pages as one string, since a label and its figure may lie on two."""

    def __init__(self, file: str, pages: list[str], places: Sequence[str] = ()) -> None:
        """`places` names each of the pages, where they are not the file's own: 'line 40'."""
        plain = [normalized(page) for page in pages]
        self._file, self._places = file, places
        self._ends = list(accumulate(len(page) + 1 for page in plain))
        self.text = "\n".join(plain)
        self.whole = Part(kinds.SUPPORTING, 0, len(self.text))

    def source(self, offset: int) -> Source:
        at = bisect_right(self._ends, offset)
        if self._places:
            return Source(self._file, "", self._places[at])
        return Source.on_page(self._file, at + 1)

    @cached_property
    def parts(self) -> list[Part]:
        """Issuers print a letter, its revision and the memoranda into one file."""
        letters = list(self._letters())
        titles = [
            (start, kind)
            for start, kind in self._titles()
            if not any(letter.start <= start < letter.end for letter in letters)
        ]
        starts = sorted([*titles, *((letter.start, letter.kind) for letter in letters)])
        lead = self.text[: min(starts[0][0] if starts else len(self.text), 4 * _OPENING)]
        if _SELF_DESCRIPTION.search(lead, 0, _OPENING):
            starts.insert(0, (0, kinds.MEMORANDUM))
        elif has_summary(lead):
            starts.insert(0, (0, kinds.COVER_LETTER))
        elif len(lead) > _OPENING:
            starts.insert(0, (0, kinds.SUPPORTING))
        spans = pairwise([*starts, (len(self.text), "")])
        parts = [Part(kind, start, end, self._version(start)) for (start, kind), (end, _) in spans]
        # A title with nothing under it is an enclosure's name, unless the file opens with it.
        return [
            part
            for at, part in enumerate(parts)
            if not at
            or part.kind == kinds.COVER_LETTER
            or part.end - part.start > _SHORTEST_DOCUMENT
        ]

    def _letters(self) -> Iterator[Part]:
        """Each from its subject line to its closing."""
        greetings = [match.start() for match in _SALUTATION.finditer(self.text)]
        done = 0
        for greeting, following in pairwise([*greetings, len(self.text)]):
            subjects = _SUBJECT.finditer(self.text, max(done, greeting - 1000), greeting)
            start = max((subject.start() for subject in subjects), default=greeting)
            closing = _CLOSING.search(self.text, greeting, min(following, greeting + 4 * _OPENING))
            done = closing.end() if closing else greeting + 1
            body = self.text[start : done if closing else min(following, greeting + _OPENING)]
            yield Part(_kind_of_letter(body), start, done)

    def _titles(self) -> Iterator[tuple[int, str]]:
        for title in _TITLE.finditer(self.text):
            before = self.text[max(title.start() - 100, 0) : title.start()].rpartition("\n")[2]
            after = self.text[title.end() : title.end() + 100].partition("\n")[0]
            line = f"{before}{title[0]}{after}"
            if len(line) < 100 and not _MENTION.search(line):
                yield title.start() - len(before), list(_TITLES)[(title.lastindex or 1) - 1]

    def _version(self, start: int) -> str:
        title = self.text[start : start + 300].lower()
        if re.search(r"\b(?:pa|pennsylvania|state) actuarial\smemorandum", title):
            return PENNSYLVANIA
        return FEDERAL if re.search(r"\bpart (?:iii|3)\b|\bfederal actuarial", title) else ""


def _kind_of_letter(body: str) -> str:
    """An answer to objections is a letter too, but the figures it quotes are not the filing's."""
    opening = body[:_OPENING].lower()
    about_rates = "filing" in opening and "rate" in opening and not _REPLY.search(opening)
    return kinds.COVER_LETTER if about_rates or has_summary(body) else kinds.SUPPORTING
