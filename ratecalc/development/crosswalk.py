"""Where the members of each of last year's plans go: as filed, or else as the filing implies."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import StrEnum

from ratecalc.core.figures import Figures, Source
from ratecalc.core.labels import fold
from ratecalc.development.likeness import is_same_plan
from ratecalc.development.lineup import Lineup, Offering
from ratecalc.templates.conditions import discontinued, successor
from ratecalc.templates.crosswalk import NO_PLAN, UNREAD, CrosswalkHeading, CrosswalkRows
from ratecalc.templates.dimensions import EXPERIENCE, PLAN
from ratecalc.templates.pa_plans import T10
from ratecalc.templates.urrt import PlanClaims


class MappedBy(StrEnum):
    CROSSWALK = "crosswalk"
    TABLE_10 = "table-10"
    SAME_ID = "same-id"
    PRESUMED = "presumed"
    """No document says. It is the nearest plan of the same metal, or none if none is offered."""
    UNKNOWN = "unknown"

    @property
    def is_stated(self) -> bool:
        return self not in (MappedBy.PRESUMED, MappedBy.UNKNOWN)


@dataclass(frozen=True)
class PlanMapping:
    old: str
    new: str
    """'' where members have no plan to go to, or `basis` is UNKNOWN."""
    basis: MappedBy
    source: Source | None = None
    """Always in this year's filing."""
    counties: dict[str, list[str]] = field(default_factory=dict)
    """FIPS codes or names, with ZIP codes if only part is meant. Empty for the whole area."""
    level: str = ""
    reason: str = ""
    age_off: str = ""
    """The plan for members who outgrow a catastrophic or child-only plan."""


@dataclass(frozen=True)
class PlanCrosswalk:
    before: dict[str, Offering]
    """Last year's plans."""
    after: dict[str, Offering]
    mappings: list[PlanMapping]
    relabelled: dict[str, str]
    """Last year's plans that come back as a "new" one, under their own id or another."""
    set_aside: str = ""
    """Why the crosswalk that was filed is not used."""

    @property
    def is_filed(self) -> bool:
        return any(each.basis is MappedBy.CROSSWALK for each in self.mappings)


def plan_crosswalk(this_year: Lineup, last_year: Lineup | None = None) -> PlanCrosswalk:
    """A filed crosswalk leads, then Table 10. It need list only the plans on the exchange."""
    after, before = this_year.offerings(), this_year.former(last_year)
    filed, set_aside = _filed(this_year, {plan[:7] for plan in (*before, *after)})
    before |= {plan: this_year.described(plan) for plan in filed if plan not in before}
    by_metal = defaultdict(list)
    for plan in after.values():
        by_metal[plan.metal].append(plan)
    new_by_metal = {metal: [p for p in plans if p.is_new] for metal, plans in by_metal.items()}
    mappings, relabelled = [], {}
    for id, old in before.items():
        stated = filed.get(id) or _stated(this_year, id)
        if id in after:
            # Members alone do not show that it was on sale: they may have been mapped to it.
            was_sold = old.lineup is last_year or _has_past(this_year.figures, id)
            twin = after[id] if after[id].is_new and was_sold else None
        else:
            twins = [new for new in new_by_metal.get(old.metal, ()) if is_same_plan(old, new)]
            named = [new for new in twins if any(each.new == new.id for each in stated)]
            twin = _nearest(old, named or twins)
        if twin:
            relabelled[id] = twin.id
        if twin and id not in filed and not any(each.new for each in stated):
            stated = [PlanMapping(id, twin.id, MappedBy.PRESUMED, this_year.cell_of(id))]
        mappings += stated or [_presumed(old, by_metal, this_year.cell_of(id))]
    return PlanCrosswalk(before, after, mappings, relabelled, set_aside)


def _has_past(figures: Figures, plan: str) -> bool:
    renews_in_exhibits = fold(figures.text(T10.status.key(plan))).startswith(("e", "m"))
    return renews_in_exhibits or bool(
        figures.number(PlanClaims.member_months.key(EXPERIENCE, plan))
    )


def _filed(lineup: Lineup, issuers: set[str]) -> tuple[dict[str, list[PlanMapping]], str]:
    figures = lineup.figures
    year, own_year = figures.text(CrosswalkHeading.plan_year.key()), lineup.plan_year
    if year and own_year and year != str(own_year):
        return {}, f"The Plan ID Crosswalk is for {year}, not {own_year}, so it is not used."
    filed = defaultdict(list)
    for mapping in filed_mappings(figures):
        if not issuers or mapping.old[:7] in issuers or mapping.new[:7] in issuers:
            filed[mapping.old].append(mapping)
    if figures.has_table(CrosswalkRows) and not filed:
        return {}, "The Plan ID Crosswalk lists none of this issuer's plans, so it is not used."
    return filed, ""


def filed_mappings(figures: Figures) -> Iterator[PlanMapping]:
    """Every row of the crosswalk that was filed, whoever's it is."""
    fields = CrosswalkRows.places, CrosswalkRows.level, CrosswalkRows.reason, CrosswalkRows.age_off
    for row in figures.rows(CrosswalkRows.successor):
        key = CrosswalkRows.successor.key(*row)
        new, (places, level, reason, age_off) = (
            figures.text(key),
            (figures.text(each.key(*row)) for each in fields),
        )
        counties = (place.partition(": ") for place in places.split("; ") if place)
        yield PlanMapping(
            row[0],
            "" if new in (NO_PLAN, UNREAD) else new,
            MappedBy.UNKNOWN if new == UNREAD else MappedBy.CROSSWALK,
            figures.sources([key])[0],
            {county: codes.split() for county, _, codes in counties},
            *(level, reason, age_off),
        )


def _stated(lineup: Lineup, plan: str) -> list[PlanMapping]:
    figures, row = lineup.figures, {PLAN: plan}
    if discontinued(figures, row):
        heir = successor(figures, row)
        cell = figures.sources([(T10.mapped_to if heir else T10.status).key(plan)])[0]
        status = fold(figures.text(T10.status.key(plan)))
        # Mapped, but to nothing that can be read, is not the same as not mapped.
        if heir or status == "dnm" or "notmapped" in status:
            return [PlanMapping(plan, heir, MappedBy.TABLE_10, cell)]
        return []
    if plan in lineup.offered:
        return [PlanMapping(plan, plan, MappedBy.SAME_ID, lineup.cell_of(plan))]
    return []


def _presumed(
    old: Offering, by_metal: dict[str, list[Offering]], cell: Source | None
) -> PlanMapping:
    if not old.metal or not by_metal or "" in by_metal:
        return PlanMapping(old.id, "", MappedBy.UNKNOWN, cell)
    heir = _nearest(old, by_metal.get(old.metal, []))
    return PlanMapping(old.id, heir.id if heir else "", MappedBy.PRESUMED, cell)


def _nearest(old: Offering, plans: list[Offering]) -> Offering | None:
    """As an exchange re-enrolls, 45 CFR 155.335(j): the same product first, then the most like."""

    def distance(new: Offering) -> tuple[bool, bool, bool, bool, float]:
        return (
            bool(old.areas and new.areas and not old.areas & new.areas),
            old.on_exchange != new.on_exchange,
            old.id[:10] != new.id[:10],
            old.plan_type != new.plan_type,
            abs((old.av or 0) - (new.av or 0)),
        )

    return min(plans, key=distance, default=None)
