"""Copying an approved submission's plans, and where last year's members go."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from copy import copy
from typing import Any, NamedTuple

from filings.comparisons import side_of
from filings.kept import ahead, kept
from filings.models.filings import Submission
from filings.prior import last_years_submission
from filings.renewals import renewals_of
from ratecalc.core.figures import Figures
from ratecalc.development.crosswalk import MappedBy, PlanCrosswalk, PlanMapping
from ratecalc.pennsylvania.counties import find_county
from ratecalc.rating.designs import PlanBenefits, plan_benefits
from ratecalc.rating.rates import RateSet
from ratecalc.rating.service_areas import service_area
from ratecalc.templates.pa_rate_tables import PaRatePlans
from reviews.models.approved_rates import ApprovedPlan, ApprovedRenewal
from reviews.models.decisions import Disposition

_DETAILS = (
    *("name", "metal", "plan_type", "on_exchange", "metal_av"),
    *("network_id", "service_area_id", "ehb_share", "variant_data", "limits_in_words"),
)
_BATCH = 500

Fields = dict[str, Any]


class _Terms(NamedTuple):
    """What only a submission's figures say, as fields of the rows that approval writes."""

    designs: dict[str, Fields]
    service_areas: dict[str, Fields]
    renewals: list[Fields]


def copy_plans(disposition: Disposition, rates: Iterable[RateSet]) -> dict[str, ApprovedPlan]:
    """One for each plan with rates. What a refiling does not say stays as the year last had it."""
    filing, submission = disposition.filing, disposition.submission
    areas, terms = _rated_areas(rates), _terms_of(submission)
    shared = {"carrier": filing.carrier, "market": filing.market, "plan_year": filing.plan_year}
    known = ApprovedPlan.objects.filter(**shared, disposition__revocation=None).order_by("pk")
    earlier = {plan.hios_id: vars(plan) for plan in known}
    filed = {plan["hios_id"]: plan for plan in submission.plans.values()}

    def approved(hios_id: str) -> ApprovedPlan:
        before, served = earlier.get(hios_id, {}), terms.service_areas.get(hios_id, {})
        if not served and areas[hios_id] <= set(before.get("rating_areas", ())):
            served = {name: before[name] for name in ("service_area", "partial_counties")}
        said: tuple[Mapping[str, Any], ...]
        said = before, terms.designs.get(hios_id, {}), filed.get(hios_id, {})
        return ApprovedPlan(
            disposition=disposition,
            hios_id=hios_id,
            rating_areas=sorted(areas[hios_id]),
            **shared,
            **served,
            **{
                name: value
                for each in said
                for name in _DETAILS
                if (value := each.get(name)) not in (None, "")
            },
        )

    _copy_renewals(disposition, terms.renewals, shared)
    return {plan.hios_id: plan for plan in ApprovedPlan.objects.bulk_create(map(approved, areas))}


def _copy_renewals(disposition: Disposition, stated: list[Fields], shared: Fields) -> None:
    """That a later quarter's filing still offers a plan does not undo the year's crosswalk."""
    earlier = ApprovedRenewal.objects.filter(
        **shared,
        disposition__revocation=None,
        disposition__filing__effective_date__lt=disposition.filing.effective_date,
    )
    moved = {each["old_plan"] for each in stated if each["basis"] != MappedBy.SAME_ID}
    rows = [copy(each) for each in earlier.last_stated() if each.old_plan not in moved]
    carried = {each.old_plan for each in rows}
    rows += [ApprovedRenewal(**shared, **e) for e in stated if e["old_plan"] not in carried]
    for row in rows:
        row.pk, row.disposition = None, disposition
    ApprovedRenewal.objects.bulk_create(rows, batch_size=_BATCH)


@ahead
def _terms_of(submission: Submission) -> _Terms:
    if not submission.analysis_id:
        return _Terms({}, {}, [])
    return _terms(submission, last_years_submission(submission.filing))


@kept
def _terms(submission: Submission, last_year: Submission | None) -> _Terms:
    """`last_year` is named so that the result is worked out again when another stands."""
    renewals = renewals_of(submission)
    figures, crosswalk = renewals.this_year.figures, renewals.crosswalk
    designs = {plan: _design(benefits) for plan, benefits in plan_benefits(figures).items()}
    for plan, words in _limits_in_words(figures).items():
        designs.setdefault(plan, {})["limits_in_words"] = words
    return _Terms(
        designs,
        {
            plan: {
                "service_area": " ".join(sorted(county.fips for county in found.counties)),
                "partial_counties": {county.fips: zips for county, zips in found.in_part.items()},
            }
            for plan, areas in _rated_areas(side_of(submission).rates).items()
            if (found := service_area(figures, plan, areas))
        },
        _renewals(crosswalk),
    )


def _rated_areas(rates: Iterable[RateSet]) -> dict[str, set[int]]:
    areas: dict[str, set[int]] = defaultdict(set)
    for each in rates:
        areas[each.plan].add(each.area)
    return areas


def _design(plan: PlanBenefits) -> Fields:
    return {
        "network_id": plan.network,
        "service_area_id": plan.service_area,
        "ehb_share": plan.ehb_share,
        "metal_av": plan.standard.av if plan.standard else None,
        "variant_data": [variant._asdict() for variant in plan.variants.values()] or None,
    }


def _limits_in_words(figures: Figures) -> dict[str, dict[str, str]]:
    """Free text, so it is quoted and not parsed; and only where every area says the same."""
    fields = {"deductible": PaRatePlans.deductible, "out_of_pocket": PaRatePlans.out_of_pocket}
    said = defaultdict(set)
    for plan, area in figures.rows(PaRatePlans.deductible):
        for name, field in fields.items():
            said[plan, name].add(figures.text(field.key(plan, area)))
    found: dict[str, dict[str, str]] = defaultdict(dict)
    for (plan, name), (text, *others) in said.items():
        if text and not others:
            found[plan][name] = text
    return found


def _renewals(crosswalk: PlanCrosswalk) -> list[Fields]:
    """Only what is stated. A row for the rest of an area would absorb one not understood."""
    unclear = {each.old for each in crosswalk.mappings if not each.basis.is_stated}
    return [
        _renewal(each, crosswalk)
        for each in crosswalk.mappings
        if each.basis.is_stated and (each.counties or each.old not in unclear)
    ]


def _renewal(mapping: PlanMapping, crosswalk: PlanCrosswalk) -> Fields:
    new = crosswalk.after.get(mapping.new)
    return {
        "old_plan": mapping.old,
        "old_metal": crosswalk.before[mapping.old].metal,
        "new_plan": mapping.new,
        "new_metal": new.metal if new else "",
        "age_off_plan": mapping.age_off,
        "basis": str(mapping.basis),
        "reason": mapping.reason,
        "counties": {
            county.fips if (county := find_county(name)) else name: codes
            for name, codes in mapping.counties.items()
        },
    }
