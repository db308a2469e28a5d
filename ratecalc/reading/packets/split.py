"""Finding where each of a packet's documents begins."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from itertools import groupby, pairwise

from ratecalc.reading import kinds
from ratecalc.reading.intake.values import parse_date
from ratecalc.reading.packet import (
    CHECKLIST,
    CORRESPONDENCE,
    OBJECTION_LETTER,
    RESPONSE,
    STANDARD_QUESTIONS,
    TEMPLATES,
    PacketPart,
)
from ratecalc.reading.packets import question_tables
from ratecalc.reading.packets.lines import REDACTION, PacketLine
from ratecalc.reading.packets.versions import in_submissions
from ratecalc.reading.prose.parts import FEDERAL, PENNSYLVANIA
from ratecalc.reading.prose.phrases import DATE, has_summary, normalized


def _pattern(text: str) -> re.Pattern[str]:
    return re.compile(text, re.IGNORECASE)


SERFF_SHEET = "SERFF cover sheet"
# What only the template itself prints, wherever it stands.
_TEMPLATE_MARKS = {
    kinds.PA_EXHIBITS: _pattern(
        r"^pa rate (?:quarterly )?template part [ivx]+\b(?!.*\btable [1-9]\.$)"
        r"|^table 0\W+identifying information"
    ),
    kinds.URRT: _pattern(
        r"^(?:\d+\s+)?unified rate review v ?\d|^product-plan data collection"
        r"|^incurred claims in experience period:?\s+\$ ?\d"
    ),
    kinds.RATES: _pattern(
        r"^(?:20\d\d )?rates? table template(?: v ?\d|$)|^plan id\*?\s+rating area id\*?\s+tobacco"
    ),
    kinds.PA_RATE_TABLES: _pattern(
        r"^hios plan id \(o(?:n|ff) exchange\)|^hios plan id\s+plan marketing name\s+product"
    ),
}
_TABLE_TITLE = _pattern(r"^table \d{1,2}[ab]?\W+(?:number of|experience|trend|development|plan )")
_OPENINGS = {
    kinds.PA_EXHIBITS: _pattern(r"^table 0\W+identifying"),
    kinds.URRT: _pattern(r"^(?:\d+\s+)?unified rate review v ?\d"),
}
"""A second of these in one document begins another version of it."""
_WITHHELD = {
    kinds.PA_EXHIBITS: _pattern(r"\b(?:memorandum|paam|rate) exhibits$"),
    kinds.URRT: _pattern(r"unified rate review template|\burrt$"),
    kinds.RATES: _pattern(r"\brates? (?:table|template)"),
}
_TITLES = (
    (CHECKLIST, _pattern(r"\b(?:completeness|redaction|filing)\b.*\bchecklist$")),
    (STANDARD_QUESTIONS, _pattern(r"\bstandard questions\b")),
    (RESPONSE, _pattern(r"^questions? (?:and|&) answers?\b|^response letter$")),
    (RESPONSE, _pattern(r"\bresponses? to\b.*\b(?:objections?|questions|inquir\w+|round)\b")),
    (RESPONSE, _pattern(r"\bobjection responses?\b|^round \d+ responses?$")),
    (RESPONSE, _pattern(r"\bround \d+ (?:questions|objections)(?: and (?:answers|responses))?$")),
    (OBJECTION_LETTER, _pattern(r"^objection letter(?: \W?\d+)?$")),
    (kinds.SUPPORTING, _pattern(r"^redaction justification|^(?:20\d\d (?:and )?)+service area")),
    (kinds.SUPPORTING, _pattern(r"business rules template|^unique plan design supporting")),
    (kinds.SUPPORTING, _pattern(r"^(?:attachment i\W+)?rate change summary$|^table of contents$")),
    (kinds.PART_II, _pattern(r"consumer[ -]friendly justification|description justifying")),
    (kinds.PART_II, _pattern(r"\bpart (?:ii|2)\b.*\b(?:justification|written (?:desc|expl))")),
    (kinds.MEMORANDUM, _pattern(r"actuarial memorandum(?!.*exhibit)")),
    (kinds.PA_RATE_TABLES, _pattern(r"plan design summary$")),
)
_LISTS_DOCUMENTS = _pattern(r"^redaction justification|^table of contents")
_CONTENTS = _pattern(r"table of contents$")
_WITHHELD_NOTICE = _pattern(r"^the .{0,70} (?:is|are|has been|have been) (?:redacted|withheld)\b")
_EXHIBIT = _pattern(r"^(?:exhibit|appendix|attachment) [0-9a-z]{1,4}\b|^table [a-z]$")
_MENTION = _pattern(
    r"\b(?:this|our|is|are|see|with|in|please|enclos\w+|attached)\b|[a-z]{4}[.,;]$"
    r"|^(?:[-•*]|re ?:|subject ?:)|\t|\.{4}"
)
_DESCRIBES_ITSELF = _pattern(
    r"^(?:the purpose of )?this (?:document (?:is|contains) the )?(?:part iii )?"
    r"actuarial memorandum"
)
_SALUTATION = _pattern(r"^(?:dear\b|to whom it may concern).{0,80}$")
_SUBJECT = _pattern(r"^(?:re|subject) ?:")
_CLOSING = _pattern(
    r"^(?:(?:sincerely|respectfully|(?:best |kind |warm )?regards|very truly|cordially)\b.{0,20}"
    r"|(?:best|thanks|thank you|yours truly),)$"
)
_WRITTEN = rf"{DATE}|[a-z]{{3,9}} \d\d?(?:st|nd|rd|th),? \d{{4}}|\d\d? [a-z]{{3,9}},? \d{{4}}"
_DAY = _pattern(
    rf"^(?:[a-z]+day, )?(?:(?:date|dated|submitted|revised|updated)\b:?\s*)?({_WRITTEN})$"
)
_DAY_BY_ADDRESS = _pattern(
    rf"^(?!.*(?:effective|beginning|\bon\b|\bof\b)).{{0,80}}?\b({_WRITTEN})$"
)
_SERFF_DAY = _pattern(rf"^(?:objection|response) letter date:?\s*({DATE})")
_ASKING = _pattern(
    r"(?:department|we) ha(?:s|ve) (?:received and )?(?:conducted|completed|reviewed)"
    r"|(?:we are|department is) requesting the following|in order to complete (?:the|our) review"
)
_ANSWERING = _pattern(r"objection|\bresponses? to\b|\b(?:question|response) (?:#|no\.? )?1\b")
_FILES = _pattern(r"filing|\bsubmit|plan year")
_CENTS = re.compile(r"\d\.\d\d")
_RATE_ROW = _pattern(r"rating area \d.*\d\.\d\d")
_LISTED_RATE = _pattern(r"\d{5}[A-Z]{2}\d+\s*rating area \d.*\d\.\d\d")
_LETTERHEAD_LINES, _LETTER_LINES, _HEADING_LINES = 30, 150, 8


@dataclass
class _Start:
    at: int
    kind: str
    title: str = ""
    dated: date | None = None
    opened: bool = False
    """Its template's first title, or its first question, has been seen."""


class _Splitter:
    def __init__(self, lines: Sequence[PacketLine], paged: bool) -> None:
        self._lines, self._paged = lines, paged
        self._texts = [line.text.strip() for line in lines]
        head = " ".join(self._texts[:12]).lower()
        is_serff = any(each in head for each in ("sub-toi", "serff tracking #", "serff tr num"))
        self.starts = [_Start(0, kinds.SUPPORTING, SERFF_SHEET * is_serff)]
        self._letter_end = self._marked = -1
        self._running = _running_heads(lines) if paged else set[int]()
        for at, text in enumerate(self._texts):
            if text:
                self._look_at(at, text[:300])

    def _look_at(self, at: int, text: str) -> None:
        current = self.starts[-1]
        if _SALUTATION.match(text) or self._opens_a_letter(at, text):
            self._letter(at)
        elif kind := next((k for k, mark in _TEMPLATE_MARKS.items() if mark.search(text)), ""):
            self._template(at, kind, text)
        elif at <= self._letter_end or (
            at in self._running and not question_tables.HEADER.match(text)
        ):
            return
        elif question_tables.HEADER.match(text):
            is_next_page = current.opened and not self._numbering_restarts(at)
            if current.kind != RESPONSE or (current.opened and not is_next_page):
                self._begin(at, RESPONSE)
            self.starts[-1].opened = True
        elif day := _SERFF_DAY.match(text):
            current.dated = parse_date(day[1])
        elif len(text) < 130 and not _MENTION.search(text) and self._title(at, text):
            return
        elif len(text) < 130 and (notice := _WITHHELD_NOTICE.match(text)):
            if self._is_between_documents(at) and (kind := _named_template(notice[0])):
                self._begin(at, kind)
        elif _DESCRIBES_ITSELF.match(text):
            if current.kind not in (kinds.MEMORANDUM, *CORRESPONDENCE) and at > self._marked + 8:
                self._begin(self._above_headings(at), kinds.MEMORANDUM, _memorandum(text))
        elif current.kind == kinds.RATES:
            self._end_of_rates(at, text)
        elif at < 2 * _HEADING_LINES and len(self.starts) == 1 and _LISTED_RATE.match(text):
            # A long packet is published as several files, cut anywhere.
            self.starts[0] = _Start(0, kinds.RATES, opened=True)

    def _opens_a_letter(self, at: int, text: str) -> bool:
        """A subject line under a date, in a letter that greets no one."""
        if not _SUBJECT.match(text) or at <= self._letter_end:
            return False
        above = self._texts[max(at - 2 * _HEADING_LINES, 0) : at]
        below = self._texts[at : at + 2 * _HEADING_LINES]
        return any(map(_DAY.match, above)) and not any(map(_SALUTATION.match, below))

    def _begin(self, at: int, kind: str, title: str = "", dated: date | None = None) -> None:
        line, last = self._lines[at], self.starts[-1]
        # A page's letterhead belongs to the document whose title is below it.
        if self._paged and line.number <= 2 * _HEADING_LINES:
            top = at - line.number + 1
            at = top if top > max(self._marked, self._letter_end) else at
        self._marked = at = max(at, last.at)
        if not any(self._texts[last.at : at]):
            at = self.starts.pop().at
        self.starts.append(_Start(at, kind, title, dated))

    def _letter(self, greeting: int) -> None:
        texts, floor = self._texts, max(self._letter_end + 1, greeting - _LETTERHEAD_LINES)
        start, day = self._dateline(range(greeting, floor - 1, -1))
        below = range(greeting + 1, min(greeting + _LETTER_LINES, len(texts)))
        ends = (at for at in below if _CLOSING.match(texts[at]) or _SALUTATION.match(texts[at]))
        end = next(ends, greeting)
        end = end if _CLOSING.match(texts[end]) else greeting
        body = normalized("\n".join(texts[start : end if end > greeting else greeting + 40]))
        opening = " ".join(body[:3000].split())
        current = self.starts[-1]
        # SERFF prints a letter under a heading of its own.
        is_headed = self._letter_end < current.at >= greeting - 2 * _HEADING_LINES
        if not (is_headed and current.kind in (OBJECTION_LETTER, RESPONSE)):
            if has_summary(body):
                kind = kinds.COVER_LETTER
            elif _ASKING.search(opening) and not re.search(r"\b[Rr]esponse:", body):
                kind = OBJECTION_LETTER
            elif _ANSWERING.search(opening):
                kind = RESPONSE
            else:
                about_rates = "rate" in opening.lower() and _FILES.search(opening)
                kind = kinds.COVER_LETTER if about_rates else kinds.SUPPORTING
            self._begin(start, kind, dated=day)
        self._letter_end = end

    def _dateline(self, above: range) -> tuple[int, date | None]:
        """A date by itself, or else at the end of a line above the subject."""
        subject = next((at for at in above if _SUBJECT.match(self._texts[at])), above.start)
        near = range(subject - 1, max(above.stop, subject - 2 * _HEADING_LINES), -1)
        for lines, pattern in ((above, _DAY), (near, _DAY_BY_ADDRESS)):
            for at in lines:
                if (match := pattern.match(self._texts[at])) and (day := _day(match[1])):
                    return at, day
        return above.start, None

    def _template(self, at: int, kind: str, text: str) -> None:
        current = self.starts[-1]
        if kind == kinds.PA_EXHIBITS and current.kind == kinds.MEMORANDUM:
            near = self._texts[at : at + _HEADING_LINES]
            if not any(re.match(r"(?i)table \d+\w?\W+\w|carrier name", each) for each in near):
                return
        below = " ".join(self._texts[at : at + 2 * _HEADING_LINES]).lower()
        if kind == kinds.RATES and text.lower().endswith("template") and "issuer id" not in below:
            return
        opens = kind in _OPENINGS and bool(_OPENINGS[kind].search(text))
        if current.kind != kind or (opens and current.opened):
            self._begin(self._top_of_template(at, kind), kind)
        self.starts[-1].opened |= opens

    def _top_of_template(self, at: int, kind: str) -> int:
        heading = {
            kinds.PA_EXHIBITS: r"pa rate template",
            kinds.PA_RATE_TABLES: r"company name",
            kinds.RATES: r"hios issuer id",
            kinds.URRT: r"company legal name|experience period:|allowed claims\s+\$|a\tb\tc",
        }[kind]
        above = range(max(at - _HEADING_LINES, self._marked + 1), at)
        return next((each for each in above if re.match(heading, self._texts[each].lower())), at)

    def _title(self, at: int, text: str) -> bool:
        current = self.starts[-1]
        if current.kind in kinds.PROSE and _CONTENTS.match(text):
            return True
        if text.lower().endswith("actuarial"):
            text = " ".join([text, *filter(None, self._texts[at + 1 : at + 3])][:2])
        kind = next((kind for kind, title in _TITLES if title.search(text)), "")
        is_list = current.kind == CHECKLIST or _LISTS_DOCUMENTS.match(current.title)
        if is_list and not (self._paged and self._lines[at].number <= 3 and at > current.at + 3):
            if kind in ("", kinds.PA_RATE_TABLES) or (kind in kinds.PROSE and self._is_listed(at)):
                return True
        elif not kind and current.kind not in (kinds.MEMORANDUM, *CORRESPONDENCE):
            kind = self._untitled(at, text)
        if not kind:
            return False
        title = _memorandum(text) if kind == kinds.MEMORANDUM else ""
        if kind == kinds.SUPPORTING:
            title = text
            if current.title == text or (_EXHIBIT.match(current.title) and _EXHIBIT.match(text)):
                return True
        elif kind == current.kind:
            if kind == RESPONSE and self._has_answers(current.at, at):
                if not self._numbering_restarts(at):
                    return True
            elif not (title and current.title and title != current.title):
                current.title = current.title or title
                return True
        elif kind == kinds.MEMORANDUM and current.title and at <= self._marked + 2:
            return True
        self._begin(self._above_name(at), kind, title)
        return True

    def _untitled(self, at: int, text: str) -> str:
        """A template that is withheld or has lost its title, or what follows a template."""
        notices = (each for each in self._texts[at + 1 : at + 3] if len(each) < 200)
        if any(map(REDACTION.search, notices)) and (kind := _named_template(text)):
            return kind
        if _TABLE_TITLE.match(text) and self.starts[-1].kind != kinds.SUPPORTING:
            return kinds.PA_EXHIBITS
        return kinds.SUPPORTING * bool(self.starts[-1].kind in TEMPLATES and _EXHIBIT.match(text))

    def _is_between_documents(self, at: int) -> bool:
        """Nothing follows but another document's title."""
        following = next(filter(None, self._texts[at + 1 : at + _HEADING_LINES]), None)
        titles = (*_TEMPLATE_MARKS.values(), *(title for _, title in _TITLES), _DAY)
        return following is None or any(title.search(following[:130]) for title in titles)

    def _is_listed(self, at: int) -> bool:
        """No paragraph follows the title."""
        below = self._texts[at + 1 : at + _HEADING_LINES]
        return not any(len(each) > 160 and not REDACTION.search(each) for each in below)

    def _has_answers(self, start: int, end: int) -> bool:
        answer = _pattern(r"(?:answer|response)\b ?#?\d*[.:]")
        return any(map(answer.match, self._texts[start:end]))

    def _numbering_restarts(self, at: int) -> bool:
        number = _pattern(r"(?:question |objection )?#?(\d{1,2})\b[.:)\t ]")
        below = map(number.match, self._texts[at + 1 : at + 2 * _HEADING_LINES])
        return next((match[1] == "1" for match in below if match), False)

    def _end_of_rates(self, at: int, text: str) -> None:
        self.starts[-1].opened |= bool(_RATE_ROW.search(text))
        if self.starts[-1].opened and not self._paged:
            below = self._texts[at : at + 2 * _HEADING_LINES]
            if not any(map(_CENTS.search, below[:3])) and not any(map(_RATE_ROW.search, below)):
                self._begin(at, kinds.SUPPORTING)

    def _above_name(self, at: int) -> int:
        """Issuers put their name in capitals, or 'Attachment I', over a title."""
        above = self._texts[at - 1] if at > max(self._marked, self._letter_end) + 1 else ""
        is_name = above.isupper() and not re.search(r"\d|,\s*[A-Z]{3,4}$|\t", above)
        return at - bool(is_name or _EXHIBIT.match(above))

    def _above_headings(self, at: int) -> int:
        floor = max(at - 3, self._letter_end + 1)
        while at > floor and re.fullmatch(r"[A-Z][\w. ]{1,40}[A-Za-z]", self._texts[at - 1]):
            at -= 1
        return at


def _named_template(text: str) -> str:
    return next((kind for kind, name in _WITHHELD.items() if name.search(text)), "")


def _running_heads(lines: Sequence[PacketLine]) -> set[int]:
    """The lines at a page's head or foot that the page before has too, but for its numbers."""
    found: set[int] = set()
    before: set[str] = set()
    for _, own in groupby(enumerate(lines), key=lambda each: each[1].page):
        page = [(at, re.sub(r"\d+\s*$", "", line.text)) for at, line in own if line.text]
        edges = [*page[:2], *page[-2:]]
        found |= {at for at, text in edges if text in before}
        before = {text for _, text in edges}
    return found


def _day(text: str) -> date | None:
    text = re.sub(r"(?<=\d)(?:st|nd|rd|th)\b", "", text)
    return parse_date(re.sub(r"^(\d\d?) ([A-Za-z]+),?", r"\2 \1,", text))


def _memorandum(title: str) -> str:
    if re.search(r"(?i)\bpart (?:iii|3)\b|\bfederal actuarial", title[:120]):
        return FEDERAL
    is_state = re.search(r"(?i)\b(?:pa|pennsylvania|state) actuarial", title[:60])
    return PENNSYLVANIA if is_state else ""


def split(lines: Sequence[PacketLine], paged: bool) -> list[PacketPart]:
    if not lines:
        return []
    starts, parts = _Splitter(lines, paged).starts, list[PacketPart]()
    for start, following in pairwise([*starts, _Start(len(lines), "")]):
        own, title = lines[start.at : following.at], start.title
        if start.kind == kinds.SUPPORTING and not (title or start.at):
            opening = normalized("\n".join(line.text for line in own[:_LETTER_LINES]))
            start.kind = kinds.COVER_LETTER if has_summary(opening) else start.kind
        if start.kind == kinds.MEMORANDUM and not title:
            # The Department's order: each memorandum goes with its template.
            if following.kind == kinds.PA_EXHIBITS:
                title = PENNSYLVANIA
            elif any(part.kind == kinds.URRT for part in parts[-2:]):
                title = FEDERAL
        first, last = (line.page if paged else line.number for line in (own[0], own[-1]))
        skip = own[0].number - 1 if paged else 0
        redacted = any(REDACTION.search(line.text) for line in own)
        parts.append(PacketPart(start.kind, first, last, 1, start.dated, title, redacted, skip))
    return in_submissions(parts, [start.opened for start in starts])


def is_packet(parts: Sequence[PacketPart]) -> bool:
    """A letter with its memorandum is not one, nor is correspondence by itself."""
    held = {part.kind for part in parts}
    is_filing = kinds.COVER_LETTER in held or len(held) > 2
    published = is_filing and any(part.title == SERFF_SHEET for part in parts)
    reviewed = kinds.MEMORANDUM in held and held & {OBJECTION_LETTER, RESPONSE}
    return bool(held & set(TEMPLATES) or published or (kinds.COVER_LETTER in held and reviewed))


def lines_of(
    parts: Sequence[PacketPart], lines: Sequence[PacketLine], paged: bool
) -> list[Sequence[PacketLine]]:
    """Each part's own, for parts in the order of the packet."""
    firsts: dict[int, int] = {}
    ends: dict[int, int] = {}
    for at, line in enumerate(lines):
        place = line.page if paged else line.number
        firsts.setdefault(place, at)
        ends[place] = at + 1
    starts = [firsts[part.first] + part.skip for part in parts]
    spans = zip(parts, starts, [*starts[1:], len(lines)], strict=True)
    return [lines[start : min(following, ends[part.last])] for part, start, following in spans]
