"""Pennsylvania's 67 counties, with their FIPS codes and the nine rating areas."""

import csv
import re
from collections.abc import Iterable, Iterator
from difflib import get_close_matches
from functools import lru_cache
from importlib.resources import files
from typing import NamedTuple

from ratecalc.core.labels import fold


class County(NamedTuple):
    name: str
    fips: str
    rating_area: int


_ROWS = (files(__package__) / "counties.csv").read_text(encoding="utf-8").splitlines()[1:]
COUNTIES = tuple(County(name, fips, int(area)) for name, fips, area in csv.reader(_ROWS))
RATING_AREAS = tuple(sorted({county.rating_area for county in COUNTIES}))
_BY_SPELLING = {
    spelling: county
    for county in COUNTIES
    for spelling in (fold(county.name), county.fips, fold(county.name) + county.fips)
}
_ASIDES = re.compile(r"\([^()]*\)|\b(?:all|except|excluding|counties|in|of|n/a|none)\b|\*", re.I)
_AREA_NAMES = re.compile(r"\b(?:rating )?(?:areas?|regions?)\b|\b[0-9]{1,2}\b", re.I)
_SEPARATORS = re.compile(r"[,;:/&\n]|\band\b", re.I)


@lru_cache(maxsize=1024)
def find_county(text: str) -> County | None:
    """From 'Centre', 'centre county, PA', '42027' or the federal templates' 'Centre - 42027'."""
    bare = re.sub(r"\b(?:county|co|pa|pennsylvania)\b", "", text, flags=re.IGNORECASE)
    return _BY_SPELLING.get(fold(bare))


def counties_in(rating_area: int) -> list[County]:
    return [county for county in COUNTIES if county.rating_area == rating_area]


def county_names(text: str) -> Iterator[str]:
    """The names in a typed list, whether or not they are counties'."""
    for piece in _SEPARATORS.split(_AREA_NAMES.sub(",", _ASIDES.sub(" ", text))):
        words = piece.strip(" .-").split()
        # No county's name has two words, so a list may be parted by spaces alone.
        if len(words) > 1 and not find_county(piece) and any(map(find_county, words)):
            yield from [piece.strip()] if words[-1].isdigit() else words
        elif words:
            yield " ".join(words)


def nearest_county(name: str, among: Iterable[County]) -> County | None:
    """What a misspelt name most likely means."""
    by_name = {county.name: county for county in among}
    close = get_close_matches(name[:40].title(), by_name, 1, 0.7)
    return by_name[close[0]] if close else None
