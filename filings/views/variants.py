from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from django.core.paginator import Paginator
from django.http import Http404, HttpResponse

from filings.comparisons import side_of
from filings.kept import Packed, ahead, if_kept, kept
from filings.models.filings import Submission
from filings.web.access import SignedIn
from filings.web.navigation import filing_page, submission_route
from ratecalc.core.figures import Figures, Source
from ratecalc.core.units import DOLLARS, PERCENT
from ratecalc.rating.designs import (
    FAMILY_MAXIMUMS,
    MAXIMUMS,
    PlanBenefits,
    PlanVariant,
    plan_benefits,
)
from ratecalc.rating.schedules import schedule
from ratecalc.templates.benefits import BenefitPlans, Variants

PLANS_ON_A_PAGE = 25


class _Entry(NamedTuple):
    text: str
    source: Source | None
    disputed: bool


_Plan = tuple[PlanBenefits, str, list[tuple[PlanVariant, list[_Entry]]]]
"""With its name, and each variant's limits."""
_Benefits = list[tuple[str, list[_Entry]]]
_Parts = dict[str, tuple[Callable[[], _Plan], Callable[[], _Benefits]]]


def variants(request: SignedIn, submission: Submission) -> HttpResponse:
    """Every plan's variants; or, for one plan, each benefit across its variants."""
    parts = if_kept(_prepared, submission) or _parts(submission)
    if (chosen := request.GET.get("plan")) and chosen not in parts:
        raise Http404("This submission's Plans & Benefits has no such plan.")
    shown = [chosen] if chosen else list(parts)
    page = Paginator(shown, PLANS_ON_A_PAGE).get_page(request.GET.get("page"))
    plans = [parts[plan][0]() for plan in page]
    context = {
        "page": page,
        "plans": plans,
        "chosen": plans[0][0] if chosen else None,
        "benefits": parts[chosen][1]() if chosen else [],
    }
    return filing_page(request, submission, "filings/variants.html", context, under="plans")


@ahead
@kept
def _prepared(submission: Submission) -> _Parts:
    return {
        id: (Packed(plan()).open, Packed(benefits()).open)
        for id, (plan, benefits) in _parts(submission).items()
    }


def _parts(submission: Submission) -> _Parts:
    """By plan. Each is worked out only when it is shown."""
    figures = side_of(submission).figures
    findings = submission.analysis.findings.all() if submission.analysis else []
    disputed = {Source(**each.cells[0]) for each in findings if each.cells}

    def described(plan: PlanBenefits) -> _Plan:
        limits = [(each, list(_limits(figures, each, disputed))) for each in plan.variants.values()]
        return plan, figures.text(BenefitPlans.plan_name.key(plan.id)), limits

    def benefits(plan: PlanBenefits) -> _Benefits:
        return list(_benefits(figures, plan, disputed))

    designs = plan_benefits(figures).items()
    return {id: (partial(described, plan), partial(benefits, plan)) for id, plan in designs}


def _limits(figures: Figures, variant: PlanVariant, disputed: set[Source]) -> Iterator[_Entry]:
    family = Variants.family_deductible, Variants.family_medical_deductible
    for unit, value, fields in (
        (PERCENT, variant.av, [Variants.av]),
        (DOLLARS, variant.deductible, [Variants.deductible, Variants.medical_deductible]),
        (DOLLARS, variant.family_deductible, family),
        (DOLLARS, variant.drug_deductible, [Variants.drug_deductible]),
        (DOLLARS, variant.out_of_pocket, MAXIMUMS),
        (DOLLARS, variant.family_out_of_pocket, FAMILY_MAXIMUMS),
    ):
        cells = figures.sources(field.key(variant.plan, variant.code) for field in fields)
        yield _Entry(unit.show(value), next(iter(cells), None), not disputed.isdisjoint(cells))


def _benefits(
    figures: Figures, plan: PlanBenefits, disputed: set[Source]
) -> Iterator[tuple[str, list[_Entry]]]:
    rows = [schedule(figures, plan.id, code) for code in plan.variants]
    lines = {id: line for row in rows if row for id, line in row.lines.items()}
    for id, line in sorted(lines.items(), key=lambda each: each[1].tier):
        for part in (0, 1):
            entries = [
                _Entry(row.terms[id][part], (cell := row.cell(id, part)), cell in disputed)
                if row and id in row.lines
                else _Entry("", None, False)
                for row in rows
            ]
            if any(entry.text for entry in entries):
                yield line.label(part), entries


urlpatterns = [submission_route("variants/", variants, "variants")]
