"""Shared by the rating rules: the offered rates, and one finding for many wrong rates."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

import pandas as pd
from numpy.typing import NDArray

from ratecalc.core.fields import Field
from ratecalc.core.units import PMPM
from ratecalc.core.wording import listing
from ratecalc.development.member_rates import band_key
from ratecalc.measures.stated import Stated, first_stated
from ratecalc.rating.rates import only
from ratecalc.rules.context import Review
from ratecalc.rules.findings import Finding, NotRun
from ratecalc.rules.rate_groups import BASE_RATES, MOST_CELLS, extent
from ratecalc.rules.standards import Part, each_part
from ratecalc.rules.stated import cause_at
from ratecalc.templates.dimensions import AGE
from ratecalc.templates.pa_plans import T12
from ratecalc.templates.vocabulary import BASE_AGE, youngest

_SAME_SHAPE = 0.002
"""Rounding moves an age-21 rate against its set's median by far less than this share."""


def offered_rates(review: Review) -> pd.DataFrame:
    """The positive rates of the plans that will be sold. Raises NotRun."""
    frame = review.rates_of_offered_plans
    frame = only(frame, frame["non_tobacco"].to_numpy() > 0)
    if frame.empty:
        raise NotRun("The rates were not checked: that needs the federal Rates Table.")
    return frame


def by_age(
    review: Review, frame: pd.DataFrame, of: Callable[[str], Any], dtype: Any = float
) -> NDArray[Any]:
    """A function of the age band, for these rows of the federal Rates Table."""
    return review.bundle.rates.by_value("age", of, dtype)[frame.index]


def stray_base_rates(frame: pd.DataFrame) -> pd.DataFrame:
    """The age-21 rates that are out of line with their own set's other ages, by any curve."""
    shape = frame["non_tobacco"] / frame.groupby("set")["non_tobacco"].transform("median")
    shape = shape[frame["age"].isin([BASE_AGE])]
    return frame.loc[shape.index[(shape / shape.median() - 1).abs() > _SAME_SHAPE]]


def rate_finding(
    review: Review,
    off: pd.DataFrame,
    subject: str,
    title: str,
    message: str,
    *,
    tobacco: bool = False,
    noun: str = "rate",
    **details: Any,
) -> Finding:
    """`off` has the rates in dispute, the example first, and in `expected` what each may be."""
    rates = list(off.itertuples())
    first: Any = rates[0]
    table = review.bundle.rates
    return Finding(
        subject=subject,
        title=title,
        message=message + (f" It touches {extent(rates, noun)}." if len(rates) > 1 else ""),
        cells=tuple(table.source(rate, tobacco=tobacco) for rate in rates[:MOST_CELLS]),
        filed=float(first.tobacco if tobacco else first.non_tobacco) / 100,
        expected=round(float(first.expected) / 100, 2),
        unit=PMPM,
        **details,
    )


def first_of(off: pd.DataFrame) -> Any:
    return next(off.itertuples())


def allowed_cents(review: Review) -> float:
    return review.parameters.age_rate_tolerance * 100 + 1e-6


def table_12(review: Review, field: Field) -> dict[str, Stated]:
    bands = review.figures.members(field, AGE)
    found = {band: first_stated(review, field.key(band)) for band in bands}
    factors = {band: stated for band, stated in found.items() if stated}
    if not factors:
        raise NotRun("The stated factors were not checked: that needs Table 12.")
    return factors


def rates_and_table(review: Review, of_rates: Part, of_table: Part) -> Iterator[Finding | NotRun]:
    """Check the rates and Pennsylvania's Table 12. A fault in both is reported for the table."""
    parts = (of_table, of_rates) if review.in_pennsylvania else (of_rates,)
    results = list(each_part(review, *parts))
    in_table = {each.cause for each in results if isinstance(each, Finding) and each.key}
    for each in results:
        if isinstance(each, NotRun) or each.key or each.cause not in in_table:
            yield each


def shared_cause(review: Review, off: pd.DataFrame, field: Field) -> str:
    """Where most rates at an age are off, the cause is that age's factor."""
    age = first_of(off).age
    key = band_key(review.figures, field, age)
    if key and (off["age"] == age).sum() * 2 > (offered_rates(review)["age"] == age).sum():
        return cause_at(review, key)
    kind = "age" if field is T12.age else "tobacco"
    if age == BASE_AGE and kind == "age":
        return BASE_RATES
    return f"rates off {kind} factors"


def ages(bands: Iterable[str]) -> str:
    ordered = sorted(set(bands), key=youngest)
    return f"age{'s' * (len(ordered) > 1)} {listing(ordered)}"
