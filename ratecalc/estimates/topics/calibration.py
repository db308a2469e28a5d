"""The mean age, tobacco and area factors that rates are divided by."""

from dataclasses import replace

from ratecalc.core.keys import Key
from ratecalc.core.rounding import decimal
from ratecalc.core.units import COARSE_PERCENT, FACTOR, TEXT
from ratecalc.estimates.display import ValueTable, bars_of
from ratecalc.estimates.evidence import Evidence
from ratecalc.estimates.plan_table import (
    AGE_CALIBRATION,
    AREA_CALIBRATION,
    TOBACCO_CALIBRATION,
    restated,
)
from ratecalc.estimates.registry import Estimate, topic
from ratecalc.methods import TooThin
from ratecalc.methods.factors import age_calibration, calibration, weighted_mean
from ratecalc.rating.age_curve import federal_curve
from ratecalc.templates.dimensions import AGE, AREA, TOTAL
from ratecalc.templates.pa_plans import T10, T12, T13
from ratecalc.templates.supporting import Members
from ratecalc.templates.vocabulary import youngest

_FEWEST_LIVES = 100
"""Fewer current members than this say nothing of where next year's will live."""
_TIES = ("arithmetic", "tie.plan-factors")
Group = tuple[str, float, float]
"""A name, its factor and its members."""


def _calibrated(
    evidence: Evidence, places: tuple[Key, Key], name: str, mean: float, groups: list[Group]
) -> Estimate:
    key = evidence.first(*places) or places[0]
    filed, ours = evidence.need(key), restated(key, mean)
    total = sum(members for _, _, members in groups)
    table = ValueTable(
        {name.capitalize(): TEXT, "Factor": FACTOR, "Share of members": COARSE_PERCENT},
        [(group, factor, members / total) for group, factor, members in groups],
    )
    return Estimate(
        ours=ours,
        summary=f"The {name} calibration factor is {decimal(filed, 3)}. The members and their "
        "factors "
        f"give {decimal(ours, 3)}.",
        overrides={each: restated(each, mean) for each in places if evidence.value(each)},
        table=table,
        chart=bars_of(f"Members by {name}", table, "Share of members"),
    )


@topic(
    "area-calibration",
    "Geographic calibration",
    FACTOR,
    method="Table 13's proposed factors, averaged over Table 10's covered lives by rating area.",
    limits="The weights are current lives. An issuer may use projected members.",
    request="Please show the members by area that the calibration rests on, or correct it.",
    filed=AREA_CALIBRATION,
    overlaps=_TIES,
)
def area(evidence: Evidence) -> Estimate:
    lives = {
        area: count
        for area in evidence.figures.members(T10.area_lives, AREA)
        if area != TOTAL and (count := evidence.value(T10.area_lives.key(TOTAL, area)))
    }
    if not lives:
        raise TooThin("It needs Table 10's covered lives by rating area.")
    offered = {
        area: factor
        for area in evidence.figures.members(T13.proposed, AREA)
        if (factor := evidence.value(T13.proposed.key(area)))
    }
    # Members of an area that the issuer is leaving will pay no rate.
    groups = [(AREA.show(area), factor, lives.get(area, 0.0)) for area, factor in offered.items()]
    staying = sum(count for _, _, count in groups)
    if not offered:
        raise TooThin("It needs Table 13's proposed factors.")
    if staying < _FEWEST_LIVES and len(set(offered.values())) > 1:
        raise TooThin(f"{decimal(staying)} covered lives are too few to weight the areas by.")
    found = _calibrated(evidence, AREA_CALIBRATION, "area", calibration(offered, lives), groups)
    # A factor that is itself in dispute is no ground for a second objection.
    support = [T13.proposed.key(area) for area in offered]
    return replace(found, support=support, overlaps=("tie.consumer-factors",))


@topic(
    "age-calibration",
    "Age calibration",
    FACTOR,
    method="The age factors, averaged over the members, and divided by the adjustment for "
    "children beyond a household's third.",
    limits="The members and the adjustment are the issuer's.",
    request="Please reconcile the age calibration with the members by age.",
    filed=AGE_CALIBRATION,
    sheet=Members,
    overlaps=_TIES,
)
def age(evidence: Evidence) -> Estimate:
    curve = _age_curve(evidence)
    groups = [(band, curve[_band(band, curve)], count) for band, count in _by_age(evidence).items()]
    mean = age_calibration(
        weighted_mean(group[1:] for group in groups), evidence.optional(Members.children.key(), 1.0)
    )
    return _calibrated(evidence, AGE_CALIBRATION, "age", mean, groups)


@topic(
    "tobacco-calibration",
    "Tobacco calibration",
    FACTOR,
    method="Table 12's tobacco factors for users, and 1 for everyone else, averaged over members.",
    limits="The counts are the issuer's. Members are not weighted by their age factors, which "
    "would give more weight to older users.",
    request="Please reconcile the tobacco calibration with the members by tobacco use.",
    filed=TOBACCO_CALIBRATION,
    sheet=Members,
    overlaps=_TIES,
)
def tobacco(evidence: Evidence) -> Estimate:
    bands = evidence.figures.members(T12.tobacco, AGE)
    if not bands:
        raise TooThin("It needs Table 12's tobacco factors.")
    factors = {band: evidence.optional(T12.tobacco.key(band), 1.0) or 1.0 for band in bands}
    ages = evidence.figures.members(Members.users, AGE)
    users = {age: count for age in ages if (count := evidence.value(Members.users.key(age)))}
    if users:
        members = _by_age(evidence)
        if over := [age for age, count in users.items() if count > members[age]]:
            raise TooThin(f"At age {over[0]} there are more tobacco users than members.")
        groups = [(f"Users aged {a}", factors[_band(a, factors)], n) for a, n in users.items()]
        others = sum(members.values()) - sum(users.values())
    elif evidence.value(Members.all_users.key()) is not None:
        loads = set(factors.values()) - {1.0} or {1.0}
        if len(loads) > 1:
            raise TooThin("The tobacco factor varies with age, so users are needed by age.")
        groups = [("Users", loads.pop(), evidence.need(Members.all_users.key()))]
        others = evidence.need(Members.all_non_users.key())
    else:
        raise TooThin(f"The supporting exhibit “{Members.name}” counts no tobacco users.")
    groups = [("Non-users", 1.0, others), *groups]
    mean = weighted_mean(group[1:] for group in groups)
    return _calibrated(evidence, TOBACCO_CALIBRATION, "tobacco", mean, groups)


def _by_age(evidence: Evidence) -> dict[str, float]:
    ages = evidence.figures.members(Members.members, AGE)
    return {age: evidence.need(Members.members.key(age)) for age in ages}


def _age_curve(evidence: Evidence) -> dict[str, float]:
    if bands := evidence.figures.members(T12.age, AGE):
        return {band: evidence.need(T12.age.key(band)) for band in bands}
    federal = evidence.parameters.setting("federal_age_curve")
    if not (federal and federal.value):
        raise TooThin("It needs Table 12's age factors.")
    return federal_curve(evidence.year())


def _band(age: str, factors: dict[str, float]) -> str:
    """The band of the curve that holds this age, or all of this band."""
    reached = [band for band in factors if youngest(band) <= youngest(age)]
    band = max(reached, key=youngest, default=None)
    if band is None or (age not in factors and not age.isdigit() and not _is_top(band, factors)):
        raise TooThin(f"Age {age} is not a band of the filing's age curve.")
    return band


def _is_top(band: str, factors: dict[str, float]) -> bool:
    return band == max(factors, key=youngest)
