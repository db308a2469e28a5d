"""The ways in which letters word their figures. What is in doubt is left unread."""

import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from ratecalc.core.fields import Field
from ratecalc.reading.intake.values import DASHES, parse_number, printed_precision
from ratecalc.templates.letter import Letter


class Said(NamedTuple):
    field: Field
    value: float
    precision: float
    offset: int
    year: int | None = None
    """The plan year that the letter gives it, if any."""


_MARKUP = re.compile(r"\*+|</?[bi]>|^#+|\|", re.MULTILINE)
_SPACES = re.compile(r"[^\S\n]+")


def normalized(page: str) -> str:
    """Without the marks of emphasis and of tables that a converter leaves."""
    plain = _MARKUP.sub(" ", unicodedata.normalize("NFKC", page).translate(DASHES))
    return _SPACES.sub(" ", plain)


def phrase(pattern: str) -> re.Pattern[str]:
    """In the pattern, a space stands for any run of spaces and line ends."""
    return re.compile(pattern.replace(" ", r"\s{1,9}+"), re.IGNORECASE | re.ASCII)


GAP = r"\s{0,9}+[:=]?\s{0,9}+"
DATE = r"(?:\d{1,2}/\d{1,2}/\d{2,4}|[a-z]{3,9}\.? \d{1,2},? \d{4}|\d{4}-\d\d-\d\d)"
_EARLIER = r"\b(?:initial\w*|original\w*|prior|previous\w*|last|approved|projected|historical)\b"
_CITES = (
    r"\b(?:tables?|tabs?|cells?|columns?|rows?|lines?|pages?|exhibits?|(?:work)?sheets?|wksh"
    r"|sections?|parts?|appendix|attachment|urrt|as of)\b"
)
_WORDS = r"[^()\[\]%$]"
ASIDE = (
    rf"(?:\s?[(\[](?!{_WORDS}{{0,120}}?{_EARLIER})"
    rf"(?:[^()\[\]\d%$]{{1,120}}|(?={_WORDS}{{0,120}}?{_CITES}){_WORDS}{{1,120}})[)\]]"
    rf"|,? (?:-|per|see|from|(?:as )?(?:shown )?in) (?:the )?{_CITES}[^\n:%$]{{0,60}}(?=:)){{0,2}}"
)
"""Between a label and its figure. One with digits must cite a place: "(2026)" is another year's."""
_DIGITS = r"(?:\d{1,3}(?:\.\d{1,6})?|\.\d{1,6})"
_PERCENT = rf"(?:\({_DIGITS}(?:%\)|\)%)|[-+]?\s?{_DIGITS}\s?(?:%|percent\b))"
_IN_DOLLARS = r"(?:\s?\([-$(\d.,)]{2,14}(?: pmpm)?\))?"
_FALL = r"decreases?|reductions?"
_DIRECTION = rf"(?:[^\S\n](?:rate )?({_FALL}|increases?)\b)?"
_CHANGE = rf"(changes?|adjustments?|increases?|{_FALL})(?:/\(?decrease\)?)?"
_ASKED = r"(?: (?:requested|proposed))?"
_COUNT = r"(\d{1,3}(?:,\d{3}){1,2}|\d{1,7})(?![\d%]|[.,]\d|\s?%)"
_YEAR = r"20\d\d\b"
_FILLER = (
    rf"(?: (?:offered|proposed|and|&|changes?|policyholders|as of (?:{DATE}|[a-z]+ {_YEAR})"
    rf"|from {_YEAR}|from (?:last|prior|previous) year)\b)*+"
)

_AVERAGE = phrase(
    rf"\b(?:average|overall){_ASKED} (?:premium )?rate {_CHANGE}{_ASKED}"
    rf"(?: (?:for|in) {_YEAR})?{ASIDE}"
    rf"( (?:is|of))?({GAP})({_PERCENT}){_DIRECTION}(?! (?:to|through) [-+(\d])"
)
_RANGE = phrase(
    rf"\brange of{_ASKED} (?:rate )?{_CHANGE}{_ASKED}{ASIDE}( is)?({GAP})"
    rf"(?:from |between )?({_PERCENT})"
    rf"{_DIRECTION}{_IN_DOLLARS}(?: (?:to|through|and|-) |-)({_PERCENT}){_DIRECTION}"
)
_EXTREME = phrase(
    rf"\b(min|max)imum{_ASKED} rate {_CHANGE}{_ASKED}{ASIDE}({GAP})({_PERCENT}){_DIRECTION}"
)
_REVENUE = phrase(
    rf"\b(?:additional (?:annual )?revenue|annual revenue(?= generated))(?: generated)?"
    rf"(?: (?:from|by) (?:the )?(?:(?:proposed|requested) )?rate (?:change|increase)s?)?"
    rf"{ASIDE}({GAP})"
    r"(\(\$\s?[\d,.]{1,18}\)|\$\s?\([\d,.]{1,18}\)|(?:[-+]\s?\$|\$\s?-?)\s?[\d,.]{0,17}\d)"
    rf"(?:\s?(million|billion|thousand|mm|m|k)\b)?{_DIRECTION}"
)
_SCALES = {"t": 1e3, "k": 1e3, "m": 1e6, "b": 1e9}
_PEOPLE = phrase(
    r"\b(?:(policyholders (?:and|&) )?(?:covered|enrolled) lives"
    r"|(?:enrolled|current) policyholders(?! (?:and|&) ))"
    rf"(?:/policyholders)?{_FILLER}{ASIDE}{GAP}(?:a total of )?{_COUNT}"
    r"(?: (?:covered )?(lives|members|policyholders))?"
    rf"(?:\s?(?:/|;|, |and)\s?{_COUNT})?"
)
_PLANS = phrase(
    rf"(?:\b({_YEAR}) )?\bnumber of plans(?: (?:offered|proposed))?+(?: (?:in|for) ({_YEAR}))?+"
    rf"{_FILLER}{ASIDE}{GAP}(?:a total of )?(\d{{1,3}})(?![\d%]|[.,]\d)"
)
_PLANS_IN_YEAR = phrase(rf"\b(\d{{1,3}}) (?:plans? )?(?:in|for) ({_YEAR})")
# The count must end its clause: "12 plans on the exchange" are only some of them.
_PLANS_OFFERED = phrase(
    r"(?:\b(?:offer(?:s|ing)?|propos(?:es?|ing)|filing (?:includes|contains|covers)|there will be)"
    r" (?:a total of )?(\d{1,3}) plans"
    r"|\ba total of (\d{1,3}) plans (?:will be|are(?: being)?) (?:offered|proposed))"
    r"(?: in (?:total|all|the (?:individual|small group) market))?"
    rf"(?: (?:in|for) (?:plan year )?({_YEAR}))?"
    r"(?=\s?(?:[.;]|$|\n\s?\d{1,2}[.)]|\n(?-i:[A-Z\n]))"
    r"|,? \(?(?:compared|up from|down from|versus|an? (?:in|de)crease))"
)
_SOME_PLANS = re.compile(
    r"\b(?:current\w*|today|now|not?|stop|cease|discontinu\w*|areas?|count(?:y|ies)|exchange"
    r"|network|bronze|silver|gold|platinum|catastrophic|also|additional\w*)\b",
    re.IGNORECASE,
)
_CLAUSE_START = re.compile(r"[.:;]\s")
_NOT_THIS_FILING = re.compile(rf"{_EARLIER}[^\n.:;]*$", re.IGNORECASE)
_ITEM_NUMBER = re.compile(r"\n ?\d{1,2}[.)]")


def has_summary(text: str) -> bool:
    """Whether the text lists the figures that the Department asks of a cover letter."""
    fields = {said.field for said in figures_in(text)}
    return Letter.average_change in fields and len(fields) > 1


def figures_in(text: str) -> Iterator[Said]:
    for finder in (_averages, _ranges, _revenues, _people, _plans):
        yield from finder(text)


def _matches(pattern: re.Pattern[str], text: str) -> Iterator[re.Match[str]]:
    for match in pattern.finditer(text):
        if not _NOT_THIS_FILING.search(text[max(match.start() - 40, 0) : match.start()]):
            yield match


def _change(
    field: Field, match: re.Match[str], group: int, gap: str, *directions: str | None
) -> Said | None:
    printed = match[group].lower().replace("percent", "%")
    # With no colon before them, a spaced dash may be punctuation, and brackets an aside.
    is_alone = "\n" in gap and match.string[match.end(group) :][:1] in ("", "\n")
    if ":" not in gap and not is_alone and re.match(r"-\s|\(", printed):
        return None
    value = parse_number(printed)
    if value is None:
        return None
    if any(re.fullmatch(_FALL, word.lower()) for word in directions if word):
        value = -abs(value) or 0.0
    return Said(field, value, printed_precision(printed), match.start(group))


def _averages(text: str) -> list[Said]:
    """From the summary's line, or failing that from a sentence."""
    found: dict[bool, list[Said]] = {False: [], True: []}
    for match in _matches(_AVERAGE, text):
        if said := _change(Letter.average_change, match, 4, match[3], match[5] or match[1]):
            found[bool(match[2])].append(said)
    return found[False] or found[True]


def _ranges(text: str) -> Iterator[Said]:
    for match in _matches(_RANGE, text):
        # In "2% to 6% decrease" the first may be a rise or a fall.
        if match[7] and not match[5] and match[4][0].isdigit() and match[7][0] not in "iI":
            continue
        first = _change(Letter.minimum_change, match, 4, match[3], match[5] or match[1])
        second = _change(Letter.minimum_change, match, 6, ":", match[7] or match[1])
        if first and second:
            low, high = sorted((first, second), key=lambda said: said.value)
            yield from (low, high._replace(field=Letter.maximum_change))
    for match in _matches(_EXTREME, text):
        field = Letter.minimum_change if match[1].lower() == "min" else Letter.maximum_change
        if said := _change(field, match, 4, match[3], match[5] or match[2]):
            yield said


def _revenues(text: str) -> Iterator[Said]:
    for match in _matches(_REVENUE, text):
        if said := _change(Letter.added_revenue, match, 2, match[1], match[4]):
            scale = _SCALES[match[3][0].lower()] if match[3] else 1
            yield said._replace(
                value=round(said.value * scale, 2), precision=said.precision * scale
            )


def _count(field: Field, match: re.Match[str], group: int) -> Iterator[Said]:
    """Nothing where the value was left out, and what follows is the next item's number."""
    start = match.start(group)
    if match[group] and not any(_ITEM_NUMBER.match(match.string, start - n) for n in (1, 2)):
        yield Said(field, float(match[group].replace(",", "")), 0.0, start)


def _people(text: str) -> Iterator[Said]:
    for match in _matches(_PEOPLE, text):
        label = text[match.start() : match.start(2)].lower()
        both = "lives" in label and "policyholders" in label
        named = (match[3] or "").lower()
        holders_first = (
            named == "policyholders" if named else bool(match[1]) or "lives" not in label
        )
        fields = [Letter.lives, Letter.policyholders][:: -1 if holders_first else 1]
        if text.startswith("/", match.end(2)) and not both:
            continue
        yield from _count(fields[0], match, 2)
        if both:
            yield from _count(fields[1], match, 4)


def _plans(text: str) -> list[Said]:
    """From the summary's line, or failing that from a sentence."""
    return list(_plans_listed(text)) or list(_plans_offered(text))


def _plans_offered(text: str) -> Iterator[Said]:
    for match in _matches(_PLANS_OFFERED, text):
        clause = _CLAUSE_START.split(text[max(match.start() - 100, 0) : match.start()])[-1]
        if not _SOME_PLANS.search(clause):
            year = match[3] or max(re.findall(rf"\b{_YEAR}", clause), default=None)
            for said in _count(Letter.plans, match, 1 if match[1] else 2):
                yield said._replace(year=int(year) if year else None)


def _plans_listed(text: str) -> Iterator[Said]:
    for match in _matches(_PLANS, text):
        line = text[match.start(3) : match.start(3) + 80].partition("\n")[0]
        if _PLANS_IN_YEAR.match(line):
            for each in _PLANS_IN_YEAR.finditer(line):
                yield Said(Letter.plans, float(each[1]), 0.0, match.start(3), int(each[2]))
        else:
            year = match[2] or match[1]
            for said in _count(Letter.plans, match, 3):
                yield said._replace(year=int(year) if year else None)
