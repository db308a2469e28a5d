"""What the comparison's pages show of two submissions. Each part is worked out once."""

from typing import Any, NamedTuple

from filings.comparisons import comparison_of
from filings.kept import ahead, kept
from filings.models.filings import Submission
from filings.prior import last_years_submission
from filings.web.heat_map import HeatRow, heat_map
from filings.web.waterfalls import waterfall
from ratecalc.comparison.attribution import Attributed, attribute
from ratecalc.comparison.cells import CellChanges
from ratecalc.comparison.digest import by_driver, touching
from ratecalc.comparison.figures import FigureChange
from ratecalc.comparison.rates import RateChanges
from ratecalc.comparison.whole import Comparison
from ratecalc.measures.headlines import HEADLINES

LISTS = {
    "inputs": "Changed inputs",
    "results": "Results that followed",
    "unchanged": "Unchanged figures",
}
_SAID = ("warnings", "caveats", "verdict", "findings", "across_years")


def figure_changes(comparison: Comparison, which: str, plan: str) -> list[FigureChange]:
    changes: list[FigureChange] = getattr(comparison.figures, which)
    return touching(plan, changes) if plan else changes


@kept
def overview(old: Submission, new: Submission, plan: str) -> dict[str, Any]:
    found = comparison_of(old, new)
    inputs = figure_changes(found, "inputs", plan)
    if plan:
        of_change, of_rate = (attribute(found.old, found.new, plan, each) for each in Attributed)
    else:
        of_change = found.attribution
        of_rate = found.rate_attribution if found.across_years or not of_change else None
    # From one year to the next, it is the rate itself that the drivers moved.
    leading = (of_rate or of_change) if found.across_years else (of_change or of_rate)
    second = of_change if leading is of_rate else None
    average = HEADLINES["average_rate_change"]
    return {
        "comparison": {name: getattr(found, name) for name in _SAID},
        "before": found.headlines[0],
        "after": found.headlines[1],
        "average_keys": [average.key(side.development) for side in (found.old, found.new)],
        "of_change": of_change,
        "of_rate": of_rate,
        "waterfall": leading and waterfall(leading, inputs),
        "second_waterfall": second and waterfall(second, inputs),
        "groups": by_driver(inputs, leading),
        "input_count": len(inputs),
        "folded": [
            (n, LISTS[n], len(figure_changes(found, n, plan))) for n in ("results", "unchanged")
        ],
        "plan_changes": [c for c in found.plans if not plan or plan in (c.old_id, c.new_id)],
    }


class PremiumChanges(NamedTuple):
    rates: RateChanges
    rows: list[HeatRow]
    old_has_rates: bool
    new_has_rates: bool


@kept
def premium_changes(old: Submission, new: Submission) -> PremiumChanges:
    found = comparison_of(old, new)
    return PremiumChanges(
        found.rates, heat_map(found), bool(found.old.rates), bool(found.new.rates)
    )


@kept
def cell_changes(old: Submission, new: Submission) -> tuple[dict[str, CellChanges], bool]:
    """With whether any figure changed."""
    found = comparison_of(old, new)
    return found.cells, bool(found.figures)


@ahead
def _the_usual_comparison(submission: Submission) -> None:
    """With the initial submission; or, for that one, with last year's."""
    initial = submission.filing.submissions.select_related("analysis").first()
    old = last_years_submission(submission.filing) if initial == submission else initial
    if old and old.analysis_id:
        overview(old, submission, "")
        premium_changes(old, submission)
        cell_changes(old, submission)
