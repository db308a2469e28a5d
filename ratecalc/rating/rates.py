"""A filed rates table, as a frame with one row for each plan, area, period and age."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import fields
from datetime import date
from functools import cached_property, partial
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ratecalc.core.cells import address
from ratecalc.core.figures import Source
from ratecalc.core.memo import Memo
from ratecalc.core.wording import counted, listing
from ratecalc.rating.rate_rows import RateRows
from ratecalc.templates.dimensions import quarter_of
from ratecalc.templates.vocabulary import AGE_BANDS, AGE_BANDS_BEFORE_2018, BASE_AGE, youngest

SET = ["plan", "area", "effective", "expiration"]
_PRICES = ("age", "non_tobacco", "tobacco")

Codes = NDArray[np.intp]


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


def only(frame: pd.DataFrame, wanted: Any) -> pd.DataFrame:
    """As `frame[wanted]`, without the copy where every row is wanted."""
    part: pd.DataFrame = frame if wanted.all() else frame[wanted]
    return part


class Rates:
    def __init__(self, file: str = "", rows: RateRows | None = None) -> None:
        self.file = file
        rows = rows or RateRows()
        columns = {each.name: _column(each.name, getattr(rows, each.name)) for each in fields(rows)}
        self._coded: Memo[str, tuple[Codes, list[Any]]]
        self._coded = Memo(partial(_factorized, rows, columns))
        self._groups = Memo(partial(_numbered, self._coded))
        quarters = self.by_value("effective", lambda day: quarter_of(day.month), object)
        columns["quarter"] = pd.Series(quarters, dtype=object, copy=False)
        self.frame = pd.DataFrame({**columns, "set": self.groups(*SET)}, copy=False)
        """`tobacco` is NaN where a plan has no tobacco rate; `set` numbers the RateSets.

        Its index is the row's position, so an array from `groups` or `by_value` can be taken at
        the index of any part of it.
        """

    def __len__(self) -> int:
        return len(self.frame)

    def groups(self, *columns: str) -> Codes:
        """A number for each row, the same where these columns are. Quicker to group by."""
        return self._groups[columns]

    def by_value(self, column: str, of: Callable[[Any], Any], dtype: Any = float) -> NDArray[Any]:
        """A function of one column, for each row. It is called once for each distinct value."""
        codes, distinct = self._coded[column]
        return np.fromiter(map(of, distinct), dtype, len(distinct))[codes]

    @cached_property
    def at_base_age(self) -> pd.DataFrame:
        return self.frame[self.by_value("age", BASE_AGE.__eq__, bool)]

    @cached_property
    def base_rates(self) -> list[Any]:
        """The rows of `at_base_age`."""
        return list(self.at_base_age.itertuples())

    @cached_property
    def firsts(self) -> pd.DataFrame:
        """The first row of each set: enough to tell which plans, areas and dates there are."""
        return self.frame.drop_duplicates("set")

    @cached_property
    def first_rates(self) -> list[Any]:
        """The rows of `firsts`."""
        return list(self.firsts.itertuples())

    def first_of_each(self, column: str) -> dict[Any, Source]:
        """Each plan or area, with the cell of its first rate."""
        firsts: dict[Any, Any] = {}
        for rate in self.first_rates:
            firsts.setdefault(getattr(rate, column), rate)
        return {each: self.source(rate) for each, rate in firsts.items()}

    def source(self, rate: Any, *, tobacco: bool = False) -> Source:
        """The cell of one row of the frame, as `itertuples` gives it."""
        column = rate.tobacco_column if tobacco else rate.column
        return Source(self.file, rate.sheet, address(rate.row, column))

    @cached_property
    def sets(self) -> list[RateSet]:
        frame, numbers = self.frame, self.groups(*SET)
        order = np.lexsort((self.by_value("age", youngest, int), numbers))
        starts = np.flatnonzero(np.diff(numbers[order], prepend=-1)).tolist()
        ages, cents, tobacco = (frame[name].to_numpy()[order] for name in _PRICES)
        rated = ~np.isnan(tobacco)
        # Where only some ages are rated for tobacco, the others pay the one rate there is.
        tobacco = np.where(rated, tobacco, cents).astype(int)
        heads = zip(*(self.firsts[name].tolist() for name in SET), strict=True)
        spans = map(slice, starts, [*starts[1:], len(frame)])
        has_tobacco = np.bincount(numbers, rated).tolist()
        sets = [
            RateSet._make(
                (
                    *head,
                    ages[at].tolist(),
                    cents[at].tolist(),
                    tobacco[at].tolist() if has else None,
                )
            )
            for head, at, has in zip(heads, spans, has_tobacco, strict=True)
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


def _is_constant(values: list[Any]) -> bool:
    """As the dates and the sheet mostly are. Such a column need not be gone through."""
    return bool(values) and values[0] == values[-1] and values.count(values[0]) == len(values)


def _factorized(rows: RateRows, columns: dict[str, Any], name: str) -> tuple[Codes, list[Any]]:
    if _is_constant(values := getattr(rows, name)):
        return np.zeros(len(values), np.intp), values[:1]
    codes, distinct = pd.factorize(np.asarray(columns[name]))
    return codes, distinct.tolist()


def _numbered(coded: Mapping[str, tuple[Codes, list[Any]]], columns: tuple[str, ...]) -> Codes:
    (numbers, _), *others = map(coded.__getitem__, columns)
    for codes, distinct in others:
        if len(distinct) > 1:
            numbers, _ = pd.factorize(numbers * len(distinct) + codes)
    return numbers


def _column(name: str, values: list[Any]) -> Any:
    if name == "tobacco":
        return np.array(values, dtype=float)
    dtype = object if name in ("plan", "age", "sheet", "effective", "expiration") else np.int64
    if _is_constant(values):
        column = np.array(values[:1], dtype).repeat(len(values))
    else:
        column = np.fromiter(values, dtype, len(values))
    return pd.Series(column, dtype=dtype, copy=False)
