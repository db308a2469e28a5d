"""Findings for formulas and ties that do not hold, in words."""

from collections.abc import Iterator

from ratecalc.core.fields import Table
from ratecalc.core.keys import Key
from ratecalc.core.wording import counted, listing
from ratecalc.development.causes import Discrepancy
from ratecalc.development.graph import Development
from ratecalc.development.judging import Check
from ratecalc.development.relation import ARITHMETIC
from ratecalc.measures.effect import effect_on_rate
from ratecalc.rules.context import Review
from ratecalc.rules.findings import Finding, NotRun
from ratecalc.rules.statements import both_sides, statement
from ratecalc.templates import describe, field_of, same_elsewhere, table_name
from ratecalc.templates.letter import Letter
from ratecalc.templates.urrt import Plans

_MOST_NAMED = 3


def broken_relations(review: Review, rule: str, needs: str = "") -> Iterator[Finding]:
    """With `needs`, the rule is not run when none of its relations has its inputs."""
    if needs and not review.relations.has_any(rule):
        raise NotRun(f"It needs {needs}.")
    for discrepancy in review.discrepancies:
        if discrepancy.rule == rule:
            yield _finding(review.development, discrepancy)


def untied(review: Review, *tables: type[Table]) -> Iterator[NotRun]:
    """Which of the tables that a rule would compare are not in a Pennsylvania filing."""
    documents: dict[type[Table], str] = {Plans: "the URRT", Letter: "the cover letter"}
    absent = [documents.get(t, t.name) for t in tables if not review.figures.has_table(t)]
    if absent and review.in_pennsylvania:
        yield NotRun(f"No figures were read from {listing(absent, last='or')}.")


def _finding(development: Development, found: Discrepancy) -> Finding:
    first, key = found.checks[0], found.key
    checks = [*found.checks, *found.following, *(c for other in found.alike for c in other.checks)]
    keys = [
        involved
        for check in checks
        for involved in (check.key, *development.stated_inputs(check.term))
    ]
    verdict = "does not follow from its inputs" if found.rule == ARITHMETIC else "does not tie"
    if key != first.key:
        verdict = "does not fit the figures that depend on it"
    title = f"{describe(key)} {verdict}"
    if found.rivals:
        title = f"{describe(first.key)} does not fit its inputs"
    return Finding(
        subject=str(key),
        title=title,
        message=" ".join(_sentences(development, found)),
        cells=tuple(development.figures.sources([key, *found.rivals, *keys])),
        filed=found.filed,
        expected=found.expected,
        unit=field_of(key).unit,
        key=key,
        effect=_effect(development, found),
        cause=str(found.cause),
    )


def _effect(development: Development, found: Discrepancy) -> float | None:
    effect = effect_on_rate(development, found.key, found.filed, found.expected)
    other = found.checks[0].term
    if effect is None and isinstance(other, Key) and other != found.key:
        # The disputed figure only repeats one that sets the rate; the gap is worth the same.
        return effect_on_rate(development, other, found.filed, found.expected)
    return effect


def _sentences(development: Development, found: Discrepancy) -> Iterator[str]:
    first, *others = found.checks
    if found.key != first.key and not found.rivals:
        filed, expected = field_of(found.key).unit.show_apart(found.filed, found.expected)
        yield f"{describe(found.key)} is {filed}, but the rest of the filing points to {expected}."
    yield statement(development, first)
    if conflicting := [describe(check.key) for check in others if check.key != found.key]:
        yield f"The disputed figure is also at odds with {_series(conflicting, 'and')}."
    yield from (statement(development, check) for check in others if check.key == found.key)
    if found.rivals:
        candidates = _series([describe(key) for key in (found.key, *found.rivals)], "or")
        yield f"A wrong value in any one of these would explain it: {candidates}."
    if found.following:
        later = [_brief(development, check, first.key) for check in found.following]
        yield f"The difference carries into {_series(later, 'and')}."
    if found.alike:
        yield same_elsewhere(found.key, [other.key for other in found.alike])


def _series(names: list[str], last: str) -> str:
    """A list joined by semicolons, because the names of figures contain commas."""
    if len(names) > _MOST_NAMED + 1:
        names = [*names[:_MOST_NAMED], counted(len(names) - _MOST_NAMED, "other figure")]
    return f"; {last} ".join(filter(None, ("; ".join(names[:-1]), names[-1])))


def _brief(development: Development, check: Check, after: Key) -> str:
    name = describe(check.key).removeprefix(f"{table_name(after)}, ")
    filed, expected = both_sides(development, check)
    return f"{name} at {filed} against {expected}"
