"""Who sells in each county, and at what benchmark premium."""

import json
from collections.abc import Sequence
from functools import cache
from importlib.resources import files
from typing import Any, NamedTuple

from ratecalc.market.benchmark import second_lowest
from ratecalc.pennsylvania.counties import COUNTIES, County
from reviews.market.entries import Entry

SHADES = 5


@cache
def outlines() -> dict[str, Any]:
    """The Census Bureau's, as scripts/county_outlines.py cuts them."""
    drawn: dict[str, Any] = json.loads((files(__package__) / "outlines.json").read_text())
    return drawn


class CountyMarket(NamedTuple):
    county: County
    issuers: list[str]
    silver: int | None
    """The second-lowest silver premium, in cents."""
    last_silver: int | None
    last_issuers: Sequence[str] = ()

    @property
    def gone(self) -> list[str]:
        return [name for name in self.last_issuers if name not in self.issuers]

    @property
    def is_narrowed(self) -> bool:
        """Left with one issuer or none, where it had more."""
        return len(self.issuers) < min(2, len(self.last_issuers))

    @property
    def yearly_rise(self) -> float | None:
        """In dollars."""
        return (
            12 * (self.silver - self.last_silver) / 100
            if self.silver and self.last_silver
            else None
        )

    @property
    def change(self) -> float | None:
        return self.silver / self.last_silver - 1 if self.silver and self.last_silver else None

    @property
    def outline(self) -> Any:
        return outlines()["counties"][self.county.fips]


def county_markets(issuers: Sequence[Entry], last_year: Sequence[Entry]) -> list[CountyMarket]:
    return [
        CountyMarket(
            county,
            _selling(issuers, county),
            _second_lowest(issuers, county),
            _second_lowest(last_year, county),
            _selling(last_year, county),
        )
        for county in COUNTIES
    ]


def _selling(issuers: Sequence[Entry], county: County) -> list[str]:
    return [each.filing.carrier.name for each in issuers if county.fips in each.digest.counties]


def _second_lowest(issuers: Sequence[Entry], county: County) -> int | None:
    """None where an issuer's plans may or may not be silver: without them it would be wrong."""
    if any(each.silver.is_unknown_in(county.fips) for each in issuers):
        return None
    return second_lowest(c for each in issuers for c in each.silver.counties.get(county.fips, ()))


def shades(values: Sequence[float | None]) -> list[int]:
    """From 1 for the lowest to SHADES for the highest, in equal steps; 0 where there is none."""
    known = [value for value in values if value is not None]
    low, span = min(known, default=0), max(known, default=0) - min(known, default=0)
    return [
        0 if v is None else 1 + min(int((v - low) / (span or 1) * SHADES), SHADES - 1)
        for v in values
    ]
