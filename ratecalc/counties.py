"""Pennsylvania's 67 counties, with their FIPS codes and the nine rating areas."""

import csv
import re
from importlib.resources import files
from typing import NamedTuple

from ratecalc.intake.labels import fold


class County(NamedTuple):
    name: str
    fips: str
    rating_area: int


_ROWS = (files("ratecalc") / "counties.csv").read_text(encoding="utf-8").splitlines()[1:]
COUNTIES = tuple(County(name, fips, int(area)) for name, fips, area in csv.reader(_ROWS))
RATING_AREAS = tuple(sorted({county.rating_area for county in COUNTIES}))
_BY_SPELLING = {
    spelling: county
    for county in COUNTIES
    for spelling in (fold(county.name), county.fips, fold(county.name) + county.fips)
}


def find_county(text: str) -> County | None:
    """From 'Centre', 'centre county, PA', '42027' or the federal templates' 'Centre - 42027'."""
    bare = re.sub(r"\b(?:county|co|pa|pennsylvania)\b", "", text, flags=re.IGNORECASE)
    return _BY_SPELLING.get(fold(bare))


def counties_in(rating_area: int) -> list[County]:
    return [county for county in COUNTIES if county.rating_area == rating_area]
