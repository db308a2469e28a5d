"""Questions on changes to area and network factors."""

from collections.abc import Iterator

from ratecalc.core.fields import Field
from ratecalc.core.rounding import percent
from ratecalc.core.units import FACTOR
from ratecalc.core.wording import listing, quoted
from ratecalc.measures.stated import Stated, first_stated
from ratecalc.methods.factors import weighted_mean
from ratecalc.rules.context import Review
from ratecalc.rules.findings import Finding, NotRun, Severity
from ratecalc.rules.registry import rule
from ratecalc.rules.standards import each_part
from ratecalc.rules.stated import dispute
from ratecalc.templates import qualifier
from ratecalc.templates.dimensions import TOTAL
from ratecalc.templates.pa_plans import T10, T13, T14
from ratecalc.templates.urrt import Areas

Change = tuple[Stated, Stated]


@rule(
    "review.geographic",
    Severity.QUESTION,
    title="Area and network factors are last year's",
    authority="45 CFR 154.301(a)(4) (geographic factors); 45 CFR 147.102(a)(1)(ii) (rating areas)",
    request="Please show how the new factors were developed, and that they reflect only "
    "differences in the cost of delivering care, not in morbidity.",
)
def geographic(review: Review) -> Iterator[Finding | NotRun]:
    return each_part(review, _areas, *([_networks] if review.in_pennsylvania else []))


def _pairs(review: Review, current: Field, proposed: Field) -> list[Change]:
    """An area or network that is new or given up has only one factor, and has not changed."""
    found = (
        (first_stated(review, current.key(*row)), first_stated(review, proposed.key(*row)))
        for row in review.figures.rows(proposed)
    )
    return [(old, new) for old, new in found if old and new and old.value and new.value]


def _areas(review: Review) -> Iterator[Finding]:
    pairs = _pairs(review, T13.current, T13.proposed)
    if not pairs and review.prior:
        approved = review.prior.figures
        for new, _ in _pairs(review, Areas.factor, Areas.factor):
            if old := approved.number(new.key):
                pairs.append((new._replace(value=old), new))
    if not pairs:
        raise NotRun("Area factors were not compared: that needs Table 13 or last year's filing.")
    return _changed(review, "area", pairs)


def _networks(review: Review) -> Iterator[Finding]:
    if not review.figures.has_table(T14):
        raise NotRun("Network factors were not compared: that needs Table 14.")
    return _changed(review, "network", _pairs(review, T14.current, T14.proposed))


def _changed(review: Review, kind: str, pairs: list[Change]) -> Iterator[Finding]:
    changed = [(old, new) for old, new in pairs if new.differs_from(old.value)]
    if not changed:
        return
    name = str if kind == "area" else quoted
    moves = (
        f"for {name(qualifier(new.key))} from {FACTOR.show(old.value)} to {new.shown} "
        f"({percent(new.value / old.value - 1, 1, signed=True)})"
        for old, new in changed
    )
    old, new = changed[0]
    lives = [_lives(review, kind, each) for _, each in pairs]
    weights = lives if any(lives) else [1.0] * len(pairs)
    sizes = (abs(after.value / before.value - 1) for before, after in pairs)
    yield dispute(
        review,
        new,
        f"{kind} factors changed",
        f"{kind.capitalize()} factors have changed",
        f"{new.table} changes the {kind} factor {listing(moves, 9)}.",
        expected=old.value,
        beside=[each for pair in changed for each in reversed(pair)],
        basis="The changes shift",
        at_stake=weighted_mean(zip(sizes, weights, strict=True)),
    )


def _lives(review: Review, kind: str, factor: Stated) -> float:
    key = T10.area_lives.key(TOTAL, *factor.key.members) if kind == "area" else None
    return max(review.development.value_of(key) or 0, 0)
