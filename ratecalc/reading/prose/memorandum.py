"""What the memoranda in one file say of their filing."""

import re
from collections.abc import Iterator, Sequence
from datetime import date

from ratecalc.core.units import Value
from ratecalc.reading.intake.values import parse_date
from ratecalc.reading.memoranda import MemoPassage, Memorandum, MemoStatement
from ratecalc.reading.prose.parts import Part, Text
from ratecalc.reading.prose.passages import passages
from ratecalc.reading.prose.phrases import ASIDE, DATE, GAP, phrase
from ratecalc.reading.prose.quotations import quotations
from ratecalc.reading.prose.sentences import Sentence, sentences
from ratecalc.templates import vocabulary

_OPENING = 8000
"""A memorandum says whose it is within this many characters, its contents included."""
_TITLE = 300
_LONGEST, _MOST = 400_000, 6
"""Characters of a memorandum, and memoranda of a file, that are searched for figures."""
_ITEM = r"(?m)(?:^[^\w\n]{0,4}(?:\w{1,2}[.)]\s)?|(?<=\d{5}\s))"
_MARKET = r"(individual|small group)\b"
_LABELS = {
    "issuer_id": phrase(
        r"\b(?:hios(?: issuer)?(?: id)?|issuer id)(?:\s?(?:#|no\.|number|\(5[-\s]digits?\)))?"
        rf"{ASIDE}{GAP}(\d{{5}})\b(?!\s?(?:,|/|&|and)\s?\d{{5}})"
    ),
    "carrier": phrase(r"\b(?:company|issuer) (?:legal )?name\s?:\s?([a-z][^\n:(]{2,80})"),
    "market": phrase(
        rf"{_ITEM}market(?: segment| type)?{GAP}{_MARKET}(?!\s?(?:and|&|/|,)\s?(?:small|indiv))"
    ),
    "effective_date": phrase(
        rf"{_ITEM}(?:(?:proposed|requested|rate|rates) )?effective date(?:\(s\)|s)?"
        rf"(?: of (?:coverage|rates))?{ASIDE}{GAP}({DATE})"
    ),
}
_IN_TITLE = {
    "market": phrase(rf"\b{_MARKET}"),
    "effective_date": phrase(rf"\beffective:? ({DATE})"),
    "plan_year": phrase(r"\b(?:plan year:? (20\d\d)|(20\d\d) plan year)\b"),
}
_PROSE = re.compile(r"^.*(?:\b(?:is|are|was|were)\b|[a-z]{4}\.\s?$)", re.MULTILINE)
_CERTIFIES = re.compile(r"\bcertif(?:y|ies)\b", re.IGNORECASE)
_TEMPLATE = phrase(r"(?m)^\s?(?:PA rate template part [IV]+|table 0\. identifying.*)\s?$")
_ATTACHMENT = phrase(r"(?m)^\s?(?:exhibit|appendix|attachment) \w{1,4}\b[^\n.]{0,70}$")


def memoranda(text: Text, parts: Sequence[Part]) -> list[Memorandum]:
    return [_read(text, run) for run in _runs(text, parts)[:_MOST]]


def _runs(text: Text, parts: Sequence[Part]) -> list[list[Part]]:
    """A title in a page's footer starts a part, but no new memorandum: that names its issuer."""
    runs: list[list[Part]] = []
    named = False
    for part in parts:
        opening = text.text[part.start : min(part.end, part.start + _OPENING)]
        names_issuer = bool(_LABELS["issuer_id"].search(opening))
        if not runs or runs[-1][-1].end != part.start or (named and names_issuer):
            runs.append([])
            named = False
        runs[-1].append(part)
        named = named or names_issuer
    return runs


def _read(text: Text, run: Sequence[Part]) -> Memorandum:
    start = run[0].start
    end = _before_exhibits(text.text, start, min(run[-1].end, start + _LONGEST))
    read = Memorandum(run[0].version)
    read.statements = [
        MemoStatement(name, value, text.source(start + offset))
        for name, value, offset in _identity(text.text[start : min(end, start + _OPENING)])
    ]
    years = {each.value for each in read.stating("plan_year")}
    plan_year = int(str(years.pop())) if len(years) == 1 else None
    said: list[Sentence] = list(sentences(text.text, start, end))
    read.statements += [
        MemoStatement(name, value, text.source(sentence.offset), sentence.text, precision)
        for sentence in said
        for name, value, precision in quotations(sentence, plan_year)
    ]
    read.passages = {
        topic: MemoPassage(text.source(offset), words) for topic, offset, words in passages(said)
    }
    return read


def _before_exhibits(text: str, start: int, end: int) -> int:
    """Printed exhibits follow the certification. Their rows have lost the columns' headings."""
    certified = _CERTIFIES.search(text, start, end)
    firsts = (
        _TEMPLATE.search(text, start + _TITLE, end),
        certified and _ATTACHMENT.search(text, certified.end(), end),
    )
    return min((first.start() for first in firsts if first), default=end)


def _identity(opening: str) -> Iterator[tuple[str, Value, int]]:
    """From labelled lines, or failing those from the title."""
    prose = _PROSE.search(opening, 0, _TITLE)
    title = opening[: prose.start() if prose else _TITLE]
    is_dated = False
    for name in dict.fromkeys([*_LABELS, *_IN_TITLE]):
        found = list(_LABELS[name].finditer(opening)) if name in _LABELS else []
        if not found and name in _IN_TITLE and not (is_dated and name == "plan_year"):
            found = list(_IN_TITLE[name].finditer(title))
        for match in found:
            printed = " ".join(match[match.lastindex or 0].split())
            value: Value | None = vocabulary.market(printed) if name == "market" else printed
            if name == "effective_date":
                value = parse_date(printed)
            if value:
                yield name, value, match.start(match.lastindex or 0)
            if isinstance(value, date):
                is_dated = True
                yield "plan_year", str(value.year), match.start(1)
