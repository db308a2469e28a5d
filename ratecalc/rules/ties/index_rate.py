"""Whether the exhibits and the URRT develop the same index rate.

What Table 5 carries from Tables 2 and 3, and on to Tables 7 to 10, is declared with the formulas.
"""

from collections.abc import Iterator
from dataclasses import replace

from ratecalc.core.units import FACTOR
from ratecalc.core.wording import listing
from ratecalc.development.formulas.pa_index_rate import CARRIED as RULE
from ratecalc.measures.stated import first_stated
from ratecalc.methods.history import leading_basis
from ratecalc.rules.authorities import SINGLE_RISK_POOL
from ratecalc.rules.context import Review
from ratecalc.rules.findings import Finding, NotRun, Severity
from ratecalc.rules.registry import rule
from ratecalc.rules.relations import broken_relations
from ratecalc.rules.stated import cells_of
from ratecalc.templates.dimensions import CATEGORIES, CATEGORY
from ratecalc.templates.pa_development import T5
from ratecalc.templates.urrt import Experience
from ratecalc.templates.urrt_legacy import Claims, Premium


@rule(
    RULE,
    Severity.ERROR,
    title="Table 5 agrees with the URRT, and with the tables before and after it",
    authority=SINGLE_RISK_POOL,
    request="Please reconcile the two developments, and file exhibits and a URRT that agree.",
)
def index_rate(review: Review) -> Iterator[Finding | NotRun]:
    if not review.figures.has_table(T5):
        raise NotRun("It needs Table 5 of the PA exhibits.")
    for finding in broken_relations(review, RULE, needs="the URRT, or the tables around Table 5"):
        yield (
            _with_other_factor(review, finding) if finding.key == Premium.allowed.key() else finding
        )
    if not review.figures.has_table(Experience):
        yield NotRun("Table 5 was not tied to the URRT, which is missing.")


def _with_other_factor(review: Review, finding: Finding) -> Finding:
    """An early URRT states “Other” by category, so no tie holds it to Table 5's one factor."""
    state = first_stated(review, T5.non_morbidity.key(leading_basis(review.development)))
    federal = {
        name: s for name in CATEGORIES if (s := first_stated(review, Claims.other.key(name)))
    }
    if not state or not any(state.differs_from(each.value) for each in federal.values()):
        return finding
    categories: dict[str, list[str]] = {}
    for name, stated in federal.items():
        categories.setdefault(FACTOR.show(stated.value), []).append(CATEGORY.show(name))
    *fewer, usual = sorted(categories, key=lambda value: len(categories[value]))
    but = listing(f"{value} for {listing(categories[value])}" for value in fewer)
    return replace(
        finding,
        message=f"{finding.message} The two also differ on “Other”, which is {state.shown} in "
        f"Table 5 and {usual} in the URRT{f' ({but})' if but else ''}.",
        cells=tuple(dict.fromkeys((*finding.cells, *cells_of(review, [state, *federal.values()])))),
    )
