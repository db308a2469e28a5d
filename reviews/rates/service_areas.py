"""The service areas that approved plans share, each under one id."""

import hashlib
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from ratecalc.parameters import HOME_STATE
from ratecalc.pennsylvania.counties import County
from reviews.models.approved_rates import ApprovedPlan

Extent = dict[County, list[str] | None]
"""With the ZIP codes of a county served in part."""


class SharedArea(NamedTuple):
    id: str
    counties: Extent
    plans: list[ApprovedPlan]
    """Of one issuer, year and market. Each is sold where it also has rates."""


def shared_areas(plans: Iterable[ApprovedPlan]) -> list[SharedArea]:
    """Under the filed id, unless there is none or it stands for different areas."""
    by_id = defaultdict(list)
    for plan in plans:
        if extent := _extent(plan):
            by_id[*_whose(plan), plan.service_area_id].append((plan, extent))
    areas: dict[object, SharedArea] = {}
    for (*_, filed), members in by_id.items():
        whole = {county: codes for _, extent in members for county, codes in extent.items()}
        fits = filed and all(_rated_part(whole, plan) == extent for plan, extent in members)
        for plan, extent in members:
            id, counties = (filed, whole) if fits else (_made_id(extent), extent)
            areas.setdefault((*_whose(plan), id), SharedArea(id, counties, [])).plans.append(plan)
    return list(areas.values())


def _whose(plan: ApprovedPlan) -> tuple[int, int, str]:
    return plan.carrier_id, plan.plan_year, plan.market


def _extent(plan: ApprovedPlan) -> Extent:
    return {county: plan.partial_counties.get(county.fips) for county in plan.counties or ()}


def _rated_part(extent: Extent, plan: ApprovedPlan) -> Extent:
    return {c: codes for c, codes in extent.items() if c.rating_area in plan.rating_areas}


def _made_id(extent: Extent) -> str:
    """The same in every export, and unlike any that an issuer files."""
    listed = sorted((county.fips, codes) for county, codes in extent.items())
    return f"{HOME_STATE}-{hashlib.sha256(repr(listed).encode()).hexdigest()[:8].upper()}"
