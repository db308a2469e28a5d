"""The counties in which a plan is sold, where the filing says."""

import re
from dataclasses import dataclass, field

from ratecalc.core.figures import Figures
from ratecalc.pennsylvania.counties import (
    COUNTIES,
    County,
    county_names,
    find_county,
    nearest_county,
)
from ratecalc.templates.benefits import BenefitPlans
from ratecalc.templates.dimensions import PLAN
from ratecalc.templates.pa_rate_tables import ENTRY, PlanDesign
from ratecalc.templates.service_area import COUNTY, SERVICE_AREA, ServiceAreas
from ratecalc.templates.vocabulary import rating_areas, yes

_ALL = re.compile(r"\s*all\b", re.I)
# Excel takes "18901,18902" for one number.
_ZIP_CODE = re.compile(r"(?:\b|(?<=\b[0-9]{5})|(?<=\b[0-9]{10}))[0-9]{5}(?=(?:[0-9]{5}){0,2}\b)")
_EXCEPT = re.compile(r"\b(?:except|excluding)\b", re.I)


@dataclass(frozen=True)
class ServiceArea:
    counties: set[County]
    in_part: dict[County, list[str]] = field(default_factory=dict)
    """Those served only in part, each with the ZIP codes listed for it."""


def service_area(figures: Figures, plan: str, rated_areas: set[int]) -> ServiceArea | None:
    """By the Service Area Template, else by the Plan Design Summary. None where neither is clear.

    Table 13 does not count: it describes rating areas, not plans.
    """
    rated = [county for county in COUNTIES if county.rating_area in rated_areas]
    found = _by_template(figures, plan, rated) or _by_design(figures, plan, rated)
    return found if found and found.counties else None


def _by_template(figures: Figures, plan: str, rated: list[County]) -> ServiceArea | None:
    listed = figures.members(ServiceAreas.area_name, SERVICE_AREA)
    area = figures.text(BenefitPlans.service_area.key(plan))
    # Only Plans & Benefits ties a plan to a service area. Without it the summary knows better.
    if not area and len(listed) == 1 and not figures.members(PlanDesign.counties, PLAN):
        area = listed[0]
    if area not in listed or figures.doubts.within(ServiceAreas.county.id):
        return None
    if yes(figures.text(ServiceAreas.statewide.key(area))):
        return ServiceArea(set(rated))
    found = ServiceArea(set())
    for name in figures.members(ServiceAreas.county, COUNTY, {SERVICE_AREA: area}):
        if (county := _county(name, rated)) is None:
            return None
        if county in rated:
            found.counties.add(county)
            partial = figures.text(ServiceAreas.partial.key(area, name))
            codes = _ZIP_CODE.findall(figures.text(ServiceAreas.zip_codes.key(area, name)))
            if yes(partial) or (codes and not partial):
                found.in_part[county] = list(dict.fromkeys(codes))
    return found


def _by_design(figures: Figures, plan: str, rated: list[County]) -> ServiceArea | None:
    counties: set[County] = set()
    for entry in figures.members(PlanDesign.counties, ENTRY, {PLAN: plan}):
        areas = rating_areas(figures.text(PlanDesign.areas.key(plan, entry)))
        among = [county for county in rated if not areas or county.rating_area in areas]
        meant = counties_meant(figures.text(PlanDesign.counties.key(plan, entry)), among)
        if meant is None:
            return None
        counties |= meant
    return ServiceArea(counties & set(rated))


def counties_meant(text: str, among: list[County]) -> set[County] | None:
    """From a list of names, "All" or "All except Centre". None if any of it is in doubt."""
    text = re.sub(r"\(\s*(?=except|excluding)([^()]*)\)", r" \1", text, flags=re.I)
    served, *exceptions = _EXCEPT.split(text)
    named = [_county(name, among) for name in county_names(served)]
    excepted = [_county(name, among) for each in exceptions for name in county_names(each)]
    everywhere = bool(_ALL.match(served))
    # "All of area 6; Lancaster" and "All except X in area 6; Y" could each be read two ways.
    mixed = everywhere == bool(named) or (exceptions and re.search(r"[0-9;]", "".join(exceptions)))
    if mixed or None in named or None in excepted:
        return None
    if everywhere and (areas := rating_areas(served)):
        among = [county for county in among if county.rating_area in areas]
    return {county for county in named or among if county and county not in excepted}


def _county(name: str, among: list[County]) -> County | None:
    return find_county(name) or nearest_county(name, among)
