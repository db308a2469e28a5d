"""What the comparison's pages show of two submissions. Each part is worked out once."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from filings.comparisons import comparison_of
from filings.kept import Packed, Stage, ahead_in, if_kept, kept
from filings.models.filings import Submission
from filings.prior import last_years_submission
from filings.web.heat_map import HeatRow, heat_map
from filings.web.waterfalls import waterfall
from ratecalc.comparison.attribution import Attributed, Attribution, attribute
from ratecalc.comparison.cells import CellChanges
from ratecalc.comparison.digest import by_driver, touching
from ratecalc.comparison.figures import FigureChange
from ratecalc.comparison.rates import AreaChange, RateChanges
from ratecalc.comparison.whole import Comparison
from ratecalc.measures.headlines import HEADLINES
from reviews.web.figure_lists import figure_list

LISTS = {
    "inputs": "Changed inputs",
    "results": "Results that followed",
    "unchanged": "Unchanged figures",
}
_FOLDED = ("results", "unchanged")
_SAID = ("warnings", "caveats", "verdict", "findings", "across_years")


def figure_changes(comparison: Comparison, which: str, plan: str) -> list[FigureChange]:
    changes: list[FigureChange] = getattr(comparison.figures, which)
    return touching(plan, changes) if plan else changes


def overview(old: Submission, new: Submission, plan: str) -> dict[str, Any]:
    whole = _whole(old, new)
    if not plan:
        return whole
    prepared = if_kept(_of_every_plan, old, new) or {}
    of_change, of_rate = prepared[plan].open() if plan in prepared else _of_plan(old, new, plan)
    inputs, across_years = figure_list(old, new, "inputs"), whole["comparison"]["across_years"]
    return {
        **whole,
        **_drivers(of_change, of_rate, inputs.at(inputs.places(plan)), across_years),
        "folded": [(n, LISTS[n], len(figure_list(old, new, n).places(plan))) for n in _FOLDED],
        "plan_changes": [c for c in whole["plan_changes"] if plan in (c.old_id, c.new_id)],
    }


@kept
def _whole(old: Submission, new: Submission) -> dict[str, Any]:
    found = comparison_of(old, new)
    of_change = found.attribution
    of_rate = found.rate_attribution if found.across_years or not of_change else None
    average = HEADLINES["average_rate_change"]
    return {
        "comparison": {name: getattr(found, name) for name in _SAID},
        "before": found.headlines[0],
        "after": found.headlines[1],
        "average_keys": [average.key(side.development) for side in (found.old, found.new)],
        **_drivers(of_change, of_rate, found.figures.inputs, found.across_years),
        "folded": [(n, LISTS[n], len(figure_changes(found, n, ""))) for n in _FOLDED],
        "plan_changes": found.plans,
    }


def _drivers(
    of_change: Attribution | None,
    of_rate: Attribution | None,
    inputs: list[FigureChange],
    across_years: bool,
) -> dict[str, Any]:
    # From one year to the next, it is the rate itself that the drivers moved.
    leading = (of_rate or of_change) if across_years else (of_change or of_rate)
    second = of_change if leading is of_rate else None
    return {
        "of_change": of_change,
        "of_rate": of_rate,
        "waterfall": leading and waterfall(leading, inputs),
        "second_waterfall": second and waterfall(second, inputs),
        "groups": by_driver(inputs, leading),
        "input_count": len(inputs),
    }


def _of_plan(old: Submission, new: Submission, plan: str) -> list[Attribution | None]:
    found = comparison_of(old, new)
    return [attribute(found.old, found.new, plan, each) for each in Attributed]


@kept
def _of_every_plan(old: Submission, new: Submission) -> dict[str, Packed[list[Attribution | None]]]:
    found = comparison_of(old, new)
    return {plan: Packed(_of_plan(old, new, plan)) for plan in found.old.plans | found.new.plans}


class PremiumChanges(NamedTuple):
    rates: RateChanges
    """Without its cells, which hold every premium of both sides."""
    rows: list[HeatRow]
    old_has_rates: bool
    new_has_rates: bool
    areas: Sequence[int] = ()
    any_changed: bool = False


@kept
def premium_changes(old: Submission, new: Submission) -> PremiumChanges:
    found = comparison_of(old, new)
    rates, sides = found.rates, (bool(found.old.rates), bool(found.new.rates))
    return PremiumChanges(
        replace(rates, cells=[]), heat_map(found), *sides, rates.areas, bool(rates)
    )


@kept
def premiums_by_plan(old: Submission, new: Submission) -> dict[str, Packed[list[AreaChange]]]:
    plans = defaultdict(list)
    for cell in comparison_of(old, new).rates.cells:
        plans[cell.plan].append(cell)
    return {plan: Packed(cells) for plan, cells in plans.items()}


@kept
def cell_changes(old: Submission, new: Submission) -> tuple[dict[str, CellChanges], bool]:
    """With whether any figure changed."""
    found = comparison_of(old, new)
    return found.cells, bool(found.figures)


@ahead_in(Stage.COMPARISONS)
def _the_usual_comparison(submission: Submission) -> None:
    """With the initial submission; or, for that one, with last year's."""
    initial = submission.filing.submissions.select_related("analysis").first()
    old = last_years_submission(submission.filing) if initial == submission else initial
    if old and old.analysis_id:
        overview(old, submission, "")
        premium_changes(old, submission)
        cell_changes(old, submission)
        premiums_by_plan(old, submission)
        for which in LISTS:
            figure_list(old, submission, which)
        _of_every_plan(old, submission)
