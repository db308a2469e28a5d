"""A filed rates table, as a frame with one row for each plan, area, period and age."""

from collections.abc import Iterator
from dataclasses import fields
from datetime import date
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ratecalc.fields.dimensions import quarter_of
from ratecalc.figures import Source
from ratecalc.intake.grid import address
from ratecalc.readers.reading import RateRows
from ratecalc.vocabulary import AGE_BANDS, AGE_BANDS_BEFORE_2018, BASE_AGE, youngest
from ratecalc.wording import counted, listing

SET = ["plan", "area", "effective", "expiration"]


class RateSet(NamedTuple):
    """One plan's premiums in one area and period, in cents, from the youngest age up."""

    plan: str
    area: int
    effective: date
    expiration: date
    ages: list[str]
    non_tobacco: list[int]
    tobacco: list[int] | None

    def __str__(self) -> str:
        return f"plan {self.plan} in Rating Area {self.area} from {self.effective:%m/%d/%Y}"


class Rates:
    def __init__(self, file: str = "", rows: RateRows | None = None) -> None:
        self.file = file
        rows = rows or RateRows()
        columns = {each.name: _column(each.name, getattr(rows, each.name)) for each in fields(rows)}
        days, distinct = pd.factorize(columns["effective"])
        quarters = np.array([quarter_of(day.month) for day in distinct], dtype=object)
        columns["quarter"] = pd.Series(quarters[days], dtype=object)
        frame = pd.DataFrame(columns, copy=False)
        frame["set"] = frame.groupby(SET, sort=False, observed=True).ngroup()
        self.frame = frame
        """`tobacco` is NaN where a plan has no tobacco rate; `set` numbers the RateSets."""

    def __len__(self) -> int:
        return len(self.frame)

    @cached_property
    def at_base_age(self) -> pd.DataFrame:
        return self.frame[self.frame["age"].isin([BASE_AGE])]

    @cached_property
    def firsts(self) -> pd.DataFrame:
        """The first row of each set: enough to tell which plans, areas and dates there are."""
        return self.frame.drop_duplicates("set")

    def source(self, rate: Any, *, tobacco: bool = False) -> Source:
        """The cell of one row of the frame, as `itertuples` gives it."""
        column = rate.tobacco_column if tobacco else rate.column
        return Source(self.file, rate.sheet, address(rate.row, column))

    @cached_property
    def sets(self) -> list[RateSet]:
        frame = self.frame
        bands, distinct = pd.factorize(frame["age"])
        order = np.array([youngest(band) for band in distinct], dtype=int)[bands]
        frame = frame.iloc[np.lexsort((order, frame["set"].to_numpy()))]
        starts = np.flatnonzero(np.diff(frame["set"].to_numpy(), prepend=-1)).tolist()
        ages, cents = frame["age"].tolist(), frame["non_tobacco"].tolist()
        rated = frame["tobacco"].notna().tolist()
        # Where only some ages are rated for tobacco, the others pay the one rate there is.
        tobacco = frame["tobacco"].fillna(frame["non_tobacco"]).astype(int).tolist()
        heads = frame.iloc[starts][SET].itertuples(index=False, name=None)
        sets = [
            RateSet._make((*head, ages[a:b], cents[a:b], tobacco[a:b] if any(rated[a:b]) else None))
            for head, (a, b) in zip(heads, pairwise([*starts, len(frame)]), strict=True)
        ]
        return sorted(sets, key=lambda each: each[:4])

    def defects(self) -> list[str]:
        """What would make these rates unfit to serve: every age needs one price on each date."""
        return [
            f"{fault} ({counted(len(sets), 'set')} of rates: {listing(map(str, sets), 2)})."
            for fault, sets in self._faulty_sets()
            if sets
        ]

    def _faulty_sets(self) -> Iterator[tuple[str, list[RateSet]]]:
        bandings = (list(AGE_BANDS), list(AGE_BANDS_BEFORE_2018))
        yield "An age is missing or repeated", [s for s in self.sets if s.ages not in bandings]
        yield (
            "A rate is not positive",
            [s for s in self.sets if min(s.non_tobacco + (s.tobacco or [])) <= 0],
        )
        yield (
            "Two periods overlap",
            [b for a, b in pairwise(self.sets) if a[:2] == b[:2] and b.effective <= a.expiration],
        )


def _column(name: str, values: list[Any]) -> Any:
    if name == "tobacco":
        return np.array(values, dtype=float)
    if name in ("plan", "age", "sheet", "effective", "expiration"):
        return pd.Series(np.fromiter(values, object, len(values)), dtype=object, copy=False)
    return np.fromiter(values, np.int64, len(values))
