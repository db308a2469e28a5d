"""Finds the required sections and certification statements of an actuarial memorandum.

Issuers word these freely, so each is known by the few terms that it cannot do without.
"""

import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from itertools import accumulate, pairwise
from typing import Literal, NamedTuple

from ratecalc.core.figures import Source
from ratecalc.parameters import HOME_STATE
from ratecalc.reading.result import Reading

CERTIFICATION_LENGTH = 6000
"""Characters from "I certify" in which its statements are sought: about two pages."""
_LONGEST_HEADING = 12
_LONGEST_EXCERPT = 400


class Requirement(NamedTuple):
    id: str
    kind: Literal["section", "statement"]
    label: str
    """A section's name, or what a statement certifies."""
    terms: tuple[str, ...]
    """Patterns that must all occur in one heading or sentence."""
    unless: str = r"(?!)"
    since: int = 2014
    state: str = ""

    def is_met_by(self, text: str) -> bool:
        found = all(re.search(term, text, re.IGNORECASE) for term in self.terms)
        return found and not re.search(self.unless, text, re.IGNORECASE)


class Attestation(NamedTuple):
    requirement: Requirement
    source: Source | None = None
    """The file and page (`source.page`); None where it was not found."""
    excerpt: str = ""


def _section(id: str, label: str, term: str) -> Requirement:
    return Requirement(id, "section", label, (term,), unless=r"^(?:exhibit|table|appendix|see)\b")


_NEGATION = r"\b(?:not|no|nor|never|none|without|free|exclud\w+|independent|removed|net of)\b"
REQUIREMENTS = (
    _section("company", "company information", r"(?:general|company|basic|identifying) info"),
    _section(
        "experience",
        "experience period claims and premium",
        r"(?:experience|base) period|(?:market|historical|claims?) experience",
    ),
    _section("credibility", "credibility", r"credibility"),
    _section("trend", "trend", r"\btrends?\b|projection factors"),
    _section("risk-adjustment", "risk adjustment", r"risk (?:adjustment|transfer)"),
    _section("index-rate", "the index rate", r"index rate"),
    _section(
        "retention", "retention", r"retention|non.?benefit expense|administrative (?:expense|cost)"
    ),
    _section("plan-rates", "plan rate development", r"plan.(?:adjust|rate|level|factors)"),
    Requirement(
        "single-risk-pool",
        "statement",
        "the index rate complies with the single risk pool rule, 45 CFR 156.80",
        (
            r"index rate|single risk pool",
            r"complian|complies|comply|accordance|conform",
            r"156\.\d|statute|regulation|\blaws?\b|single risk pool",
        ),
        unless=r"rather,? it represents|does not (?:demonstrate|comply)|not in compliance",
    ),
    Requirement(
        "allowed-modifiers",
        "statement",
        "plan rates use only the index rate and the modifiers that 45 CFR 156.80(d) allows",
        (
            r"\b(?:only|solely|no other)\b",
            r"(?:allow\w+|permitted|permissible) (?:[\w-]+ ){0,2}(?:modifiers|adjustments)"
            r"|(?:modifiers|adjustments) .{0,40}(?:allow|permit|156\.80)",
        ),
        unless=r"rather,? it represents|does not demonstrate",
    ),
    Requirement(
        "av-calculator",
        "statement",
        "the metal AVs were determined with the federal AV Calculator or a certified alternative",
        (
            r"\b(?:AV|actuarial value)(?: \(AV\))? calculator|\bAVC\b",
            r"\bused?\b|using|based|determin|calculated|comput|derived|come",
        ),
        unless=r"^(?!.*alternat).*calculator (?:was|is|has) not",
    ),
    Requirement(
        "area-factors",
        "statement",
        "the area factors reflect only differences in the cost of delivery, not in morbidity",
        (r"geograph|\barea\b|regional", r"morbidity|health status", _NEGATION),
        since=2016,
    ),
    Requirement(
        "changes-disclosed",
        "statement",
        "all factor, benefit and other changes from the last approved filing are disclosed",
        (r"\b(?:all|every|each)\b.{0,80}\bchanges?\b", r"disclos|described|identified"),
        unless=r"\bnot (?:all|been disclosed|disclosed)\b",
        since=2019,
        state=HOME_STATE,
    ),
    Requirement(
        "consistent",
        "statement",
        "the memorandum and its exhibits are consistent with the federal rate filing justification",
        (r"\bconsistent\b|\bagrees?\b", r"filing justification|federal justification|\bRFJ\b"),
        unless=r"\bnot (?:consistent|agree)\b",
        since=2019,
        state=HOME_STATE,
    ),
)

_NUMBERING = re.compile(
    r"^(?:[#*_\s•-]|(?:section |part )?(?:[0-9]+|[IVX]+|[A-Z])[.):]+|[0-9]+ )+", re.I
)
_EXHIBIT_NUMBER = re.compile(r"(?i)^[#*_\s]*exhibit \d{1,2}[.:] ")
_CONTENTS_ENTRY = re.compile(r"(?:\.{3}|…|\s)\s*[0-9]{1,3}$")
_PROSE = re.compile(r"^(?:The|This|These|We|I|Our) |\b(?:is|are|was|were|has|have)\b|[,;]$")
_CERTIFIES = re.compile(
    r"(?<!please )\b(?:certify|certifies|attests?)\b|^[#* ]*(?:\w+\. )?actuarial "
    r"(?:certifications?|opinion|statement)[*: ]*\r?$",
    re.IGNORECASE | re.MULTILINE,
)
# The number or letter of a list's item ends no sentence, nor does "No." or an initial.
_SENTENCE_END = re.compile(r"(?<!\s\w)(?<!\s[0-9]{2})(?<!\bNo)\.\s+(?=[^\sa-z]|[a-z]\.)")


def find_requirements(
    memoranda: Iterable[Reading], state: str, plan_year: int
) -> list[Attestation]:
    """Each requirement of this state and year, with the first place that meets it.

    The state and federal memoranda count together: issuers divide the statements between them.
    """
    passages: dict[str, list[tuple[Source, str]]] = {"section": [], "statement": []}
    for memorandum in memoranda:
        passages["section"] += _headings(memorandum)
        passages["statement"] += _certified(memorandum)
    return [
        next(
            (
                Attestation(each, source, text[:_LONGEST_EXCERPT])
                for source, text in passages[each.kind]
                if each.is_met_by(text)
            ),
            Attestation(each),
        )
        for each in REQUIREMENTS
        if each.since <= plan_year and each.state in ("", state)
    ]


def _headings(memorandum: Reading) -> Iterator[tuple[Source, str]]:
    for number, page in enumerate(memorandum.pages, start=1):
        for line, below in pairwise([*filter(str.strip, page.splitlines()), ""]):
            # Some consultants call each section an exhibit. A real exhibit opens with a table.
            is_prose = below.strip().endswith(".") or (len(below) > 60 and _PROSE.search(below))
            line = _EXHIBIT_NUMBER.sub("", line) if is_prose else line
            # A heading may run in to its paragraph, after a colon.
            heading = _NUMBERING.sub("", line[:300]).partition(":")[0].strip("*_ \t")
            if (
                heading[:1].isupper()
                and len(heading.split()) <= _LONGEST_HEADING
                and not _PROSE.search(heading)
                and not _CONTENTS_ENTRY.search(heading)
            ):
                yield Source.on_page(memorandum.file, number), heading


def _certified(memorandum: Reading) -> Iterator[tuple[Source, str]]:
    """The sentences that follow a certification's opening. Earlier text does not count."""
    text = "\n".join(memorandum.pages)
    page_ends = list(accumulate(len(page) + 1 for page in memorandum.pages))
    read_to = 0
    for opening in _CERTIFIES.finditer(text):
        if opening.start() < read_to - CERTIFICATION_LENGTH // 2:
            continue
        start, read_to = opening.start(), opening.end() + CERTIFICATION_LENGTH
        ends = [match.end() for match in _SENTENCE_END.finditer(text, start, read_to)]
        for first, last in pairwise([start, *ends, read_to]):
            source = Source.on_page(memorandum.file, bisect_right(page_ends, first) + 1)
            yield source, " ".join(text[first:last].split())
