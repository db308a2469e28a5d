"""What today's members will pay next year, in whichever plan they are renewed."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from statistics import fmean
from typing import NamedTuple, Self

from ratecalc.development.bundle import Bundle
from ratecalc.development.crosswalk import MappedBy, PlanCrosswalk, PlanMapping, plan_crosswalk
from ratecalc.development.lineup import Lineup, Offering
from ratecalc.development.prior import PriorFiling
from ratecalc.measures.headlines import as_filed
from ratecalc.pennsylvania.counties import County, find_county
from ratecalc.templates.conditions import has_prior_rate, renewing, successor
from ratecalc.templates.dimensions import PLAN
from ratecalc.templates.pa_plans import T10
from ratecalc.templates.urrt import Plans


class RenewalChange(NamedTuple):
    value: float
    estimated: bool = False
    """Last year's rate is not on record, and was inferred from the URRT's current premium."""


class Renewal(NamedTuple):
    """The members of one of last year's plans who go to one plan, or to none."""

    mapping: PlanMapping
    old: Offering
    new: Offering | None
    """None also for a plan that this filing does not offer."""
    members: float | None
    apportioned: bool
    """The plan is split by county, and no document counts members by county."""
    change: RenewalChange | None

    @property
    def goes_nowhere(self) -> bool:
        return not self.mapping.new and self.mapping.basis is not MappedBy.UNKNOWN

    @property
    def changes_metal(self) -> bool:
        metals = {self.old.metal, self.new.metal if self.new else ""}
        return "" not in metals and len(metals) > 1


@dataclass(frozen=True)
class Renewals:
    this_year: Lineup
    last_year: Lineup | None = None

    @classmethod
    def of(cls, bundle: Bundle, prior: PriorFiling | None = None) -> Self:
        """A filing of another issuer, market or year is not taken for last year's."""
        year = bundle.identity.plan_year
        fits = prior and not prior.mismatch(bundle.identity) and prior.plan_year != year
        return cls(
            Lineup(bundle.development, lambda: (bundle.rates or bundle.pa_rates).sets),
            Lineup.of_prior(prior) if prior and fits else None,
        )

    @cached_property
    def crosswalk(self) -> PlanCrosswalk:
        return plan_crosswalk(self.this_year, self.last_year)

    @cached_property
    def all(self) -> list[Renewal]:
        crosswalk, by_plan = self.crosswalk, defaultdict(list)
        for mapping in crosswalk.mappings:
            by_plan[mapping.old].append(mapping)
        found = []
        for plan, mappings in by_plan.items():
            old, members = crosswalk.before[plan], self.members(plan)
            shares = self._shares(plan, mappings) if len(mappings) > 1 else [1.0]
            for mapping, share in zip(mappings, shares, strict=True):
                new = crosswalk.after.get(mapping.new)
                some = None if members is None else members * share
                change = self.change(old, new) if new else None
                # An estimate for a mere presumption would be a guess on a guess.
                is_firm = mapping.basis.is_stated or crosswalk.relabelled.get(plan) == mapping.new
                change = None if change and change.estimated and not is_firm else change
                found.append(Renewal(mapping, old, new, some, len(mappings) > 1, change))
        return found

    @cached_property
    def average_change(self) -> RenewalChange | None:
        """Weighted by today's premium, as the filed average is, but with every mapped plan."""
        priced = [(each, each.change) for each in self.all if each.change and each.members]
        weights = [self._premium(each, change) * (each.members or 0) for each, change in priced]
        # It would mislead where the change is unknown for most members.
        if sum(weights) <= 0 or self.members_unpriced > sum(e.members or 0 for e, _ in priced):
            return None
        changes = [change for _, change in priced]
        return RenewalChange(
            fmean([change.value for change in changes], weights),
            any(change.estimated for change in changes),
        )

    @property
    def members_unpriced(self) -> float:
        """Those who are left out of the average, though they may well have a plan."""
        return sum(e.members or 0 for e in self.all if not (e.change or e.goes_nowhere))

    def members(self, plan: str) -> float | None:
        """Today's, by Table 10 unless it leaves out a plan that the URRT has members in."""
        field = T10.lives if self._counted_in_exhibits else Plans.enrollment
        return self.this_year.figures.number(field.key(plan))

    @cached_property
    def _counted_in_exhibits(self) -> bool:
        figures = self.this_year.figures
        return bool(figures.members(T10.plan_id, PLAN)) and all(
            figures.number(T10.lives.key(plan))
            for plan in self.crosswalk.before
            if figures.number(Plans.enrollment.key(plan)) and plan not in self.crosswalk.after
        )

    def change(self, old: Offering, new: Offering) -> RenewalChange | None:
        """As filed where it is; else from the calibrated rates, or from the premiums at 21."""
        development, figures = self.this_year.development, self.this_year.figures
        row = {PLAN: old.id}
        tabled = has_prior_rate(figures, row) and (successor(figures, row) or old.id) == new.id
        if tabled and (filed := as_filed(development, T10.change.key(old.id))) is not None:
            return RenewalChange(filed)
        filed = figures.number(Plans.change.key(old.id))
        if old.id == new.id and renewing(figures, row) and filed is not None:
            return RenewalChange(filed)
        approved = old.calibrated if old.lineup is self.last_year else None
        before, after = approved or figures.number(T10.prior_rate.key(old.id)), new.calibrated
        if before and after:
            return RenewalChange(after / before - 1)
        if old.lineup is self.last_year and (areas := old.areas & new.areas):
            was, now = old.lineup.base_rates[old.id], new.lineup.base_rates[new.id]
            if total := sum(was[area] for area in areas):
                return RenewalChange(sum(now[area] for area in areas) / total - 1)
        premium = figures.number(Plans.current_premium.key(old.id))
        if after and premium and self._premium_per_rate:
            return RenewalChange(after * self._premium_per_rate / premium - 1, estimated=True)
        return None

    @cached_property
    def _premium_per_rate(self) -> float | None:
        """What the renewing plans' members pay today for each dollar of calibrated rate."""
        figures, premiums, rates = self.this_year.figures, 0.0, 0.0
        for id, plan in self.crosswalk.after.items():
            fields = Plans.enrollment, Plans.current_premium, Plans.change
            members, premium, change = (figures.number(field.key(id)) for field in fields)
            known = members and premium and change is not None and change > -1
            if known and renewing(figures, {PLAN: id}) and (rate := plan.calibrated):
                premiums += (members or 0) * (premium or 0)
                rates += (members or 0) * rate / (1 + (change or 0))
        return premiums / rates if rates > 0 else None

    def _premium(self, renewal: Renewal, change: RenewalChange) -> float:
        """Today's, for one member, on the footing of the document that counts the members."""
        figures, plan = self.this_year.figures, renewal.old.id
        rate = renewal.new.calibrated if renewal.new else None
        implied = rate / (1 + change.value) if rate and change.value > -1 else 0.0
        if self._counted_in_exhibits:
            return figures.number(T10.prior_rate.key(plan)) or implied
        premium = figures.number(Plans.current_premium.key(plan))
        return premium or implied * (self._premium_per_rate or 1)

    def _shares(self, plan: str, mappings: list[PlanMapping]) -> list[float]:
        """Each rating area's members are spread evenly over its counties."""
        served = [[find_county(name) for name in each.counties] for each in mappings]
        named = [county for counties in served for county in counties if county]
        # A row that names no county takes what the others leave of the service area.
        rest = sorted(self.crosswalk.before[plan].counties - set(named))
        served = [counties or [*rest] or [None] for counties in served]
        by_area = defaultdict(list)
        for county in (county for counties in served for county in counties):
            by_area[county.rating_area if county else 0].append(county)
        figures = self.this_year.figures
        lives = {area: figures.number(T10.area_lives.key(plan, str(area))) for area in by_area}
        by_lives = 0 not in by_area and any(lives.values())

        def weight(counties: Iterable[County | None]) -> float:
            areas = [county.rating_area if county else 0 for county in counties]
            return sum(max(lives[a] or 0, 0) / len(by_area[a]) if by_lives else 1 for a in areas)

        weights = list(map(weight, served))
        return [each / (sum(weights) or 1) for each in weights]

    @cached_property
    def counties_left(self) -> list[County] | None:
        """Those served last year and not this. None where either year's are not all known."""
        served = []
        approved = [p for p in self.crosswalk.before.values() if p.lineup is self.last_year]
        for plans in (approved, self.crosswalk.after.values()):
            each = [plan.counties for plan in plans]
            if not each or not all(each):
                return None
            served.append(frozenset[County]().union(*set(each)))
        return sorted(served[0] - served[1])

    @cached_property
    def areas_left(self) -> list[int] | None:
        """The same for rating areas, for which the rates are enough."""
        if not (self.last_year and self.last_year.base_rates and self.this_year.base_rates):
            return None
        was, now = (
            {area for areas in lineup.base_rates.values() for area in areas}
            for lineup in (self.last_year, self.this_year)
        )
        return sorted(was - now)
