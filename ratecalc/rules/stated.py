"""A finding on a stated figure."""

from collections.abc import Iterable, Sequence

from ratecalc.core.algebra.terms import inputs
from ratecalc.core.fields import Field
from ratecalc.core.figures import Source
from ratecalc.core.keys import Key
from ratecalc.core.units import Unit
from ratecalc.core.wording import listing
from ratecalc.development.relation import ARITHMETIC
from ratecalc.measures.stated import Stated, by_plan
from ratecalc.rating.plans import Plan
from ratecalc.rules.context import Review
from ratecalc.rules.findings import Finding, Severity
from ratecalc.templates import field_of


def everywhere(review: Review, *fields: Field) -> list[tuple[Plan, Stated]]:
    """From every document, since the law binds each of them."""
    return [pair for field in fields for pair in by_plan(review, field).items()]


def plan_listing(pairs: Iterable[tuple[Plan, Stated]]) -> str:
    """'plan 53789PA0100004 (0.660)', each plan once."""
    shown: dict[str, str] = {}
    for plan, stated in pairs:
        shown.setdefault(plan.id, f"{plan.id} ({stated.shown})")
    return f"plan{'s' * (len(shown) > 1)} {listing(shown.values())}"


def cells_of(review: Review, figures: Iterable[Stated | Key | None]) -> tuple[Source, ...]:
    keys = (each.key if isinstance(each, Stated) else each for each in figures if each)
    cited = (each for key in keys for each in review.development.stated_inputs(key))
    return tuple(review.figures.sources(cited))


def cause_at(review: Review, key: Key) -> str:
    """For a figure that is itself wrong: the cause that a broken formula or tie on it has."""
    ties = (each for each in review.discrepancies if each.rule != ARITHMETIC)
    resting_on_it = (str(tie.cause) for tie in ties if key in inputs(tie.checks[0].term))
    return review.cause_among([key]) or next(resting_on_it, str(key))


def dispute(
    review: Review,
    stated: Stated,
    subject: str,
    title: str,
    message: str,
    *,
    expected: float | None = None,
    beside: Sequence[Stated | Key | None] = (),
    unit: Unit | None = None,
    effect: float | None = None,
    severity: Severity | None = None,
    request: str = "",
    cause: str = "",
    basis: str = "",
    at_stake: float | None = None,
    clerical: bool = False,
) -> Finding:
    """By default its cause is its own: asking for support is apart from a fault in the cell."""
    return Finding(
        subject=subject,
        title=title,
        message=message,
        cells=cells_of(review, [stated, *beside]),
        filed=round(stated.value, 6),
        expected=None if expected is None else round(expected, 6),
        unit=unit or field_of(stated.key).unit,
        # A mean or a ratio is cited at a cell, but is not that cell's figure.
        key=stated.key if review.figures.number(stated.key) == stated.value else None,
        effect=effect,
        severity=severity,
        request=request,
        cause=cause or subject,
        basis=basis,
        at_stake=at_stake,
        clerical=clerical,
    )
