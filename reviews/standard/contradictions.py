"""Where the files say otherwise than an answer. Only a plain, unqualified claim is held to them."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from ratecalc.core.fields import Field
from ratecalc.core.figures import Figure, Figures
from ratecalc.core.keys import Key
from ratecalc.core.units import COUNT, DOLLARS, FACTOR, PERCENT
from ratecalc.core.wording import listing
from ratecalc.templates.dimensions import TOTAL
from ratecalc.templates.pa_data import T1, T2, T3
from ratecalc.templates.pa_development import T5A
from ratecalc.templates.pa_plans import T10, T13, T14

FAR_MEMBERSHIP, FAR_TREND = 0.25, 0.005
"""Differences that nobody would call none. They are never quoted as the Department's policy."""

_UNCHANGED = (
    r"\bunchanged|\bthe same\b|\bidentical|\bconsistent with|\bno (?:\w+ )?(?:change|differen)"
    r"|(?:\bnot|n't) (?:\w+ ){0,8}?(?:chang|differ)"
)
_QUALIFIED = re.compile(
    r"\b(?:except|other than|apart from|aside from|but|however|only|remaining|all other|method\w*"
    r"|approach|process|not the same|definitions?|count(?:y|ies))\b|\b(?:area|region)s? \d",
    re.I,
)
_BARE_NO = re.compile(r"\W*(?:n/?a|not applicable|none|no changes?|unchanged)\W*", re.I)


class Contradiction(NamedTuple):
    claim: str
    fact: str
    keys: list[Key]


def contradictions(key: str, answer: str, figures: Figures) -> list[Contradiction]:
    check = _CHECKS.get(key)
    return list(check(answer, figures)) if check and answer else []


def _claim(answer: str, subject: str, says: str) -> str:
    """The sentence that says so of the subject, if nothing else is said of it."""
    if _BARE_NO.fullmatch(answer):
        return answer
    sentences = re.split(r"(?<=[.;])\s+", answer)
    about = [each for each in sentences if re.search(subject, each, re.I)]
    claims = [each for each in about if re.search(says, each, re.I)]
    revises = r"\b(?:updat|revis|increas|decreas|rais|lower|reduc|adjust)\w*"
    is_hedged = any(_QUALIFIED.search(each) for each in claims) or any(
        re.search(revises, each, re.I) for each in about
    )
    return claims[0] if claims and not is_hedged else ""


def _stated(figures: Figures, field: Field) -> list[tuple[Figure, float]]:
    found = (figures.get(key) for key in figures.numbered[field].values())
    return [(f, f.value) for f in found if f and isinstance(f.value, float) and not f.blank]


def _factors(answer: str, figures: Figures) -> Iterator[Contradiction]:
    for table, subject in ((T13, "area|geograph|region"), (T14, "network")):
        moves, keys = [], []
        for new, value in _stated(figures, table.proposed):
            old = figures.get(table.current.key(*new.key.members))
            if not (old and isinstance(old.value, float) and old.value and value):
                continue
            if abs(value - old.value) > max(old.precision, new.precision, 0.0005):
                name = "area " * (table is T13) + new.key.members[0]
                moves.append(f"{name} from {FACTOR.show(old.value)} to {FACTOR.show(value)}")
                keys += [new.key, old.key]
        if moves and (claim := _claim(answer, subject, _UNCHANGED)):
            yield Contradiction(claim, f"{table.name} moves {listing(moves, 9)}", keys)


def _membership(answer: str, figures: Figures) -> Iterator[Contradiction]:
    keys = [T1.projected.key(TOTAL), T1.current.key(TOTAL)]
    months, current = map(figures.number, keys)
    claim = _claim(answer, "member|enrol", rf"{_UNCHANGED}|\bsimilar|\bin line")
    if claim and months and current and abs(months / 12 / current - 1) > FAR_MEMBERSHIP:
        fact = (
            f"projects {COUNT.show(round(months / 12))} members against {COUNT.show(current)} now"
        )
        yield Contradiction(claim, f"Table 1 {fact}", keys)


def _experience(answer: str, figures: Figures) -> Iterator[Contradiction]:
    for field, subject in ((T2.ehb_capitation, "capitat"), (T2.rebates, "rebate")):
        says = rf"\b(?:have|has|had|are|were|is|receives?) no (?:\w+ )?{subject}\w*(?: \w+)?\W*$"
        claim = not _BARE_NO.fullmatch(answer) and _claim(answer, subject, says)
        own = [(f, value) for f, value in _stated(figures, field) if "manual" not in f.key.members]
        if claim and own and own[0][1]:
            fact = f"Table 2 gives {field.label} of {DOLLARS.show(own[0][1])}"
            yield Contradiction(claim, fact, [own[0][0].key])


def _trend(answer: str, figures: Figures) -> Iterator[Contradiction]:
    """Table 3 is weighted by credibility, so anything between it and Table 3b agrees."""
    annual, quarterly = _stated(figures, T3.annual), _stated(figures, T5A.trend)
    claim = _claim(answer, r"Table 3\b|annual trend", rf"{_UNCHANGED}|\bequal|\bmatch")
    if claim and annual and quarterly:
        trends, (figure, value) = [trend for _, trend in annual], quarterly[0]
        if not min(trends) - FAR_TREND <= value <= max(trends) + FAR_TREND:
            fact = f"Table 5A uses {PERCENT.show(value)} and Table 3 {PERCENT.show(trends[0])}"
            yield Contradiction(claim, fact, [figure.key, annual[0][0].key])


def _plans(figures: Figures, field: Field, pattern: str) -> list[Key]:
    keys = (field.key(*row) for row in figures.rows(field))
    return [key for key in keys if re.match(pattern, figures.text(key), re.I)]


def _bronze(answer: str, figures: Figures) -> Iterator[Contradiction]:
    says = r"(?:\bno|\bnot (?:offer\w*|have)(?: any)?) expanded bronze"
    if (keys := _plans(figures, T10.metal, "expanded")) and (
        claim := _claim(answer, "bronze", says)
    ):
        plans = listing((key.members[0] for key in keys), 3)
        yield Contradiction(claim, f"Table 10 lists {plans} as expanded bronze", keys)


def _withdrawal(answer: str, figures: Figures) -> Iterator[Contradiction]:
    says = r"\bno plans? (?:\w+ ){0,3}(?:discontinu|terminat)|\bnot (?:discontinu|terminat)\w* any"
    claim = not _BARE_NO.fullmatch(answer) and _claim(answer, "plan", says)
    if claim and (keys := _plans(figures, T10.status, r"discontinu|terminat|DN?M\b")):
        plans = listing((key.members[0] for key in keys), 3)
        yield Contradiction(claim, f"Table 10 discontinues {plans}", keys)


_CHECKS: dict[str, Callable[[str, Figures], Iterator[Contradiction]]] = {
    "membership": _membership,
    "experience": _experience,
    "trend": _trend,
    "bronze": _bronze,
    "factors": _factors,
    "withdrawal": _withdrawal,
}
