"""Who an issuer covers in a year, by plan, area and age."""

from collections import Counter
from dataclasses import dataclass
from typing import Self

from ratecalc.generator.arithmetic import apportion, mean
from ratecalc.generator.issuers import Design, Issuer
from ratecalc.rating.age_curve import federal_curve
from ratecalc.templates.vocabulary import youngest

BASE_YEAR = 2025
"""The year in which issuers have the size and the claims that they were drawn with."""
TOBACCO_AGE = 21

_PEOPLE_IN_A_COUNTY = {1: 7, 2: 2, 3: 9, 4: 26, 5: 8, 6: 13, 7: 38, 8: 84, 9: 14}
_TOBACCO_USERS = 0.06
_MONTHLY_LAPSE = 0.006
_AGES = range(65)


@dataclass(frozen=True)
class Membership:
    lives: dict[Design, dict[int, int]]
    """On February 1, by rating area."""
    ages: list[float]
    """The weight of each age from 0 to 64."""

    @classmethod
    def of(cls, issuer: Issuer, year: int) -> Self:
        draw = issuer.dice("membership", year)
        size = issuer.lives * (1 + issuer.growth) ** (year - BASE_YEAR) * draw.uniform(0.98, 1.02)
        plans = {design: design.popularity * draw.uniform(0.95, 1.05) for design in issuer.designs}
        areas = {a: _PEOPLE_IN_A_COUNTY[a] * len(served) for a, served in issuer.counties.items()}
        scale = size / sum(plans.values()) / sum(areas.values())
        lives = {
            design: {area: max(1, round(scale * share * people)) for area, people in areas.items()}
            for design, share in plans.items()
        }
        slope = issuer.age_slope + draw.uniform(0, 0.001)
        return cls(lives, [0.45 if age < 21 else 1 + slope * (age - 21) for age in _AGES])

    @property
    def by_plan(self) -> dict[Design, int]:
        return {design: sum(areas.values()) for design, areas in self.lives.items()}

    @property
    def by_area(self) -> Counter[int]:
        return sum(map(Counter, self.lives.values()), Counter())

    @property
    def total(self) -> int:
        return sum(self.by_plan.values())

    @property
    def monthly(self) -> list[int]:
        total = self.total
        return [round(total * (1 - _MONTHLY_LAPSE) ** (month - 2)) for month in range(1, 13)]

    @property
    def member_months(self) -> dict[Design, int]:
        plans = self.by_plan
        return dict(zip(plans, apportion(sum(self.monthly), list(plans.values())), strict=True))

    @property
    def average_age(self) -> float:
        return mean(zip(_AGES, self.ages, strict=True))

    def age_calibration(self, year: int) -> float:
        return mean(zip(_age_factors(year), self.ages, strict=True))

    def tobacco_calibration(self, year: int, factor: float) -> float:
        load = 1 + _TOBACCO_USERS * (factor - 1)
        return mean(
            (load if age >= TOBACCO_AGE else 1, self.ages[age] * age_factor)
            for age, age_factor in enumerate(_age_factors(year))
        )


def _age_factors(year: int) -> list[float]:
    curve = {youngest(band): factor for band, factor in federal_curve(year).items()}
    return [curve.get(age, curve[0]) for age in _AGES]
