"""The parts that a sheet of the supporting exhibits is defined from."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date

from ratecalc.core.cells import Cell, as_text
from ratecalc.core.fields import FIELDS, Field, Table
from ratecalc.core.keys import member
from ratecalc.core.labels import Label
from ratecalc.pennsylvania.counties import find_county
from ratecalc.reading.intake.values import parse_month, parse_number
from ratecalc.templates import vocabulary
from ratecalc.templates.dimensions import CATEGORIES, TOTAL

TITLE = "Ratedesk supporting exhibits"
MOST_ROWS = 2_000
MOST_LAGS = 60
"""Lags run from 0 to one less than this."""
_SUM = re.compile(r"\b(?:sub-?)?totals?\b", re.IGNORECASE)


@dataclass(frozen=True)
class Outline:
    """What is known of a filing before its supporting exhibits are filled in."""

    issuer_id: str = ""
    market: str = ""
    effective_date: date | None = None
    plans: Sequence[str] = ()
    areas: Sequence[str] = ()
    ages: Sequence[str] = ()
    months: Sequence[date] = ()
    """The experience period and the two years before it."""


@dataclass(frozen=True)
class Stub:
    """A column that says which row this is."""

    heading: str
    wanted: str
    """Completes 'which is not …'."""
    parse: Callable[[Cell], str | None]
    if_empty: str | None = None
    """What an empty cell means, where it means something."""
    continues: bool = False
    """An empty cell continues the row above, as a merged cell does."""


@dataclass(frozen=True)
class SheetLayout:
    table: type[Table]
    help: str
    settings: Mapping[Field, str] = field(default_factory=dict)
    """Single values above the table, each with its help."""
    stubs: Sequence[Stub] = ()
    columns: Mapping[Field, str] = field(default_factory=dict)
    by_lag: Field | None = None
    """A field with a column for each lag, after the others."""
    rows: Callable[[Outline], Iterable[tuple[Cell, ...]]] = lambda outline: ()
    """The stubs that the template comes filled with."""
    signed: Sequence[Field] = ()
    """The fields that may be negative."""
    choices: Mapping[Field, Sequence[str]] = field(default_factory=dict)

    @property
    def title(self) -> str:
        return f"{TITLE}: {self.name}"

    @property
    def name(self) -> str:
        return self.table.name if self.stubs else self.table.title

    @property
    def label(self) -> Field:
        return FIELDS[f"{self.table.id}.label"]


def lag_heading(lag: int) -> str:
    return f"Lag {lag}"


def lag_of(cell: Cell) -> str | None:
    match = re.fullmatch(r"(?:lag ?)?([0-9]{1,2})", as_text(cell).lower())
    return str(int(match[1])) if match and int(match[1]) < MOST_LAGS else None


def named(heading: str, continues: bool = False) -> Stub:
    """A column of the issuer's own words."""
    return Stub(heading, f"the name of one {heading.lower()}", _name, continues=continues)


def _name(cell: Cell) -> str | None:
    """'Total medical' may be a sum of other rows or the only row of its kind: do not guess."""
    return None if _SUM.search(as_text(cell)) else member(as_text(cell)) or None


def _month(cell: Cell) -> str | None:
    month = parse_month(cell)
    return f"{month:%Y-%m}" if month else None


def _year(cell: Cell) -> str | None:
    year = parse_number(cell)
    return str(int(year)) if year and year.is_integer() and 1990 <= year < 2100 else None


def _category(cell: Cell) -> str | None:
    return next((name for name, label in CATEGORIES.items() if label.matches(cell)), None)


def _plan(cell: Cell) -> str | None:
    plan = vocabulary.plan_id(cell)
    return plan if vocabulary.PLAN_ID.fullmatch(plan) else None


def _plan_or_variant(cell: Cell) -> str | None:
    """Cost-sharing variants have designs of their own; -00 and -01 are the standard plan."""
    plan, variant = _plan(cell), as_text(cell).replace(" ", "")[14:].lstrip("-")
    return f"{plan}-{variant}" if plan and variant not in ("", "00", "01") else plan


def _area(cell: Cell) -> str | None:
    area = vocabulary.rating_area(cell)
    return str(area) if area else None


def _county(cell: Cell) -> str | None:
    if _SUM.search(as_text(cell)) or Label("All", "All counties").matches(cell):
        return TOTAL
    county = find_county(as_text(cell))
    return county.name if county else member(as_text(cell))


INCURRED_MONTH = Stub("Incurred Month", "a month", _month)
YEAR = Stub("Year", "a year", _year)
CATEGORY = Stub("Category", "a benefit category of Table 3", _category, continues=True)
PLAN = Stub("HIOS Plan ID", "a plan id", _plan, continues=True)
DESIGN = Stub("HIOS Plan ID", "a plan id", _plan_or_variant, continues=True)
AREA = Stub("Rating Area", "a rating area", _area, continues=True)
ANY_AREA = Stub("Rating Area", "a rating area", _area, if_empty=TOTAL)
COUNTY = Stub("County", "a county", _county, if_empty=TOTAL)
AGE = Stub("Age", "an age band", vocabulary.age_band)
