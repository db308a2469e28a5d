"""Copying an approved submission's plans."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from filings.models.analyses import StoredFigures
from ratecalc.core.figures import Figures
from ratecalc.rating.rates import RateSet
from ratecalc.rating.service_areas import service_area
from ratecalc.templates.storage import load_figures
from reviews.models.approved_rates import ApprovedPlan
from reviews.models.decisions import Disposition

_DETAILS = ("name", "metal", "plan_type", "on_exchange", "metal_av")


def copy_plans(disposition: Disposition, rates: Iterable[RateSet]) -> dict[str, ApprovedPlan]:
    """One for each plan with rates. What a refiling does not say stays as the year last had it."""
    filing, submission = disposition.filing, disposition.submission
    areas: dict[str, set[int]] = defaultdict(set)
    for each in rates:
        areas[each.plan].add(each.area)
    shared = {"carrier": filing.carrier, "market": filing.market, "plan_year": filing.plan_year}
    known = ApprovedPlan.objects.filter(**shared, disposition__revocation=None).order_by("pk")
    earlier = {plan.hios_id: plan for plan in known}
    filed = {plan.hios_id: plan for plan in submission.plans.all()}
    stored = StoredFigures.objects.filter(analysis=submission.analysis_id).first()
    figures = load_figures(stored.data) if stored else Figures()

    def copy(hios_id: str) -> ApprovedPlan:
        plan = ApprovedPlan(
            disposition=disposition,
            hios_id=hios_id,
            rating_areas=sorted(areas[hios_id]),
            **shared,
            **(_stated(earlier.get(hios_id)) | _stated(filed.get(hios_id))),
        )
        if found := service_area(figures, hios_id, areas[hios_id]):
            plan.service_area = " ".join(sorted(county.fips for county in found.counties))
            plan.partial_counties = {county.fips: zips for county, zips in found.in_part.items()}
        elif (before := earlier.get(hios_id)) and areas[hios_id] <= set(before.rating_areas):
            plan.service_area, plan.partial_counties = before.service_area, before.partial_counties
        return plan

    return {plan.hios_id: plan for plan in ApprovedPlan.objects.bulk_create(map(copy, areas))}


def _stated(plan: object) -> dict[str, Any]:
    values = {name: getattr(plan, name, None) for name in _DETAILS}
    return {name: value for name, value in values.items() if value not in (None, "")}
