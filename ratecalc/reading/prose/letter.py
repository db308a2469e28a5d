"""What one cover letter states."""

import re
from collections.abc import Iterator
from datetime import date

from ratecalc.core.fields import Field
from ratecalc.core.figures import Figure
from ratecalc.core.units import Value
from ratecalc.reading.intake.values import parse_date
from ratecalc.reading.prose.parts import Part, Text
from ratecalc.reading.prose.phrases import ASIDE, DATE, GAP, figures_in, phrase
from ratecalc.templates import vocabulary
from ratecalc.templates.letter import Letter

_NUMBER = r"(?:\s?(?:#|no\.|number|code))?"
_SERFF = rf"({vocabulary.SERFF_NUMBER.pattern})\b"
_AND_NAIC = rf"(?:\s?(?:/|&|,|and)\s?naic{_NUMBER}|\s?\((?:and )?naic{_NUMBER}\))"
_NAME = r"([a-z][^\n/:]{2,80}?)"
# The first pattern of a field that matches counts: a letter may go on to name other filings.
_IDENTIFIERS: dict[Field, list[re.Pattern[str]]] = {
    field: [phrase(pattern) for pattern in patterns]
    for field, patterns in {
        Letter.carrier: [
            rf"(?:company|issuer|carrier|insurer) (?:legal )?name{_AND_NAIC}?+{GAP}{_NAME}"
            rf"(?:\s?\([a-z]+\))?(?:[-\s/,;&(]{{1,3}}(?:naic{_NUMBER}{GAP}|#)?\d{{5}}\)?)?"
            r"[^\S\n]?(?:\n|$)"
        ],
        Letter.naic: [
            rf"\bnaic{_NUMBER}{GAP}(\d{{5}})\b",
            rf"name{_AND_NAIC}{GAP}[^\n\d]{{2,80}}(\d{{5}})\b",
        ],
        Letter.issuer_id: [
            rf"\b(?:hios(?: issuer)?(?: id)?|issuer id){_NUMBER}{ASIDE}{GAP}(\d{{5}})\b"
        ],
        Letter.market: [
            rf"(?m)^[-•\d.)\s]{{0,5}}market(?: segment| type)?{ASIDE}{GAP}"
            r"(individual|small group)\b"
            r"(?!\s?(?:and|&|/|,)\s?(?:small|individual))"
        ],
        Letter.effective_date: [
            rf"(?m)^[^\n]{{0,40}}?effective date(?:\(s\))?(?: of (?:coverage|rates))?"
            rf"{ASIDE}{GAP}({DATE})"
        ],
        Letter.serff_number: [
            r"(?<!form\sfiling\s)(?<!form\s)(?<!binder\s)(?<!prior\s)"
            rf"\b(?:serff tracking|submission tracking|rate filing serff|filing id){_NUMBER}"
            rf"{GAP}{_SERFF}",
            rf"(?ms)^\s?(?:re|subject)\s?:(?:(?!dear|form|binder|prior).){{0,200}}?\b{_SERFF}",
        ],
    }.items()
}


def statements(text: Text, part: Part) -> list[Figure]:
    """A figure that the letter states twice is here twice."""
    body = text.text[part.start : part.end]
    identifiers = list(_identifiers(body))
    figures = [
        Figure(field.key(), value, text.source(part.start + offset))
        for field, value, offset in identifiers
    ]
    said = list(figures_in(body))
    # A letter gives last year's number of plans beside this year's.
    years = [value.year for _, value, _ in identifiers if isinstance(value, date)]
    plan_year = max(years or [each.year for each in said if each.year], default=None)
    return figures + [
        Figure(each.field.key(), each.value, text.source(part.start + each.offset), each.precision)
        for each in said
        if each.year in (None, plan_year)
    ]


def _identifiers(body: str) -> Iterator[tuple[Field, Value, int]]:
    for field, patterns in _IDENTIFIERS.items():
        match = next(filter(None, (pattern.search(body) for pattern in patterns)), None)
        if match and (value := _value(field, " ".join(match[1].split()))):
            yield field, value, match.start(1)


def _value(field: Field, printed: str) -> Value | None:
    if field is Letter.effective_date:
        return parse_date(printed)
    if field is Letter.serff_number:
        return printed.upper()
    return vocabulary.market(printed) if field is Letter.market else printed
