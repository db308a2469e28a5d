"""A filing's Table 4 or 4b, as the trend methods take it."""

from contextlib import suppress
from dataclasses import dataclass

from ratecalc.core.fields import Field
from ratecalc.core.keys import Key
from ratecalc.core.wording import counted
from ratecalc.development.graph import Development
from ratecalc.methods import TooThin
from ratecalc.methods.trend import WINDOWS, TrendFit, fit_trend, year_over_year
from ratecalc.templates import table_name
from ratecalc.templates.dimensions import BASIS, EXPERIENCE, MANUAL, MONTH
from ratecalc.templates.pa_data import T4
from ratecalc.templates.pa_development import T5


@dataclass(frozen=True)
class History:
    basis: str
    measure: Field
    """Allowed PMPM, or ultimate incurred PMPM where the table has too little of that."""
    months: tuple[str, ...]
    """The unbroken run that ends with the latest month, oldest first: '2018-12'."""
    pmpm: tuple[float, ...]
    members: tuple[float, ...]
    fits: tuple[TrendFit, ...]
    """One for each window that the months fill, shortest first. Never empty."""

    @property
    def table(self) -> str:
        return table_name(self.keys[0])

    @property
    def keys(self) -> list[Key]:
        return [self.measure.key(self.basis, month) for month in self.months]

    @property
    def year_over_year(self) -> float:
        return year_over_year(self.pmpm, self.members)

    @property
    def best(self) -> TrendFit:
        """The longest window with stable membership; failing that, the shortest."""
        return next((fit for fit in reversed(self.fits) if fit.stable), self.fits[0])


def leading_basis(development: Development) -> str:
    """Whichever of the actual and the manual experience carries more of the index rate."""
    weight = development.value_of(T5.credibility.key(EXPERIENCE))
    return MANUAL if weight is not None and weight < 0.5 else EXPERIENCE


def trend_history(development: Development, basis: str | None = None) -> History:
    """Fits to Table 4 or 4b, by default to the one that leads. Raises TooThin."""
    basis = basis or leading_basis(development)
    listed = development.figures.members(T4.members, MONTH, {BASIS: basis})
    longest = 0
    for measure in (T4.allowed_pmpm, T4.ultimate_pmpm):
        rows = {}
        for month in listed:
            pmpm, members = (
                development.value_of(field.key(basis, month)) for field in (measure, T4.members)
            )
            if pmpm and members and pmpm > 0 and members > 0:
                rows[month] = pmpm, members
        months = latest_run(list(rows))
        longest = max(longest, len(months))
        values, counts = (tuple(rows[month][at] for month in months) for at in (0, 1))
        fits = []
        for window in WINDOWS:
            with suppress(TooThin):
                fits.append(fit_trend(values, counts, window))
        if fits:
            return History(basis, measure, tuple(months), values, counts, tuple(fits))
    table = table_name(T4.members.key(basis, ""))
    has = f"ends with {counted(longest, 'consecutive month')}" if longest else "has no months"
    raise TooThin(f"{table} {has} of claims and members. A trend fit needs {WINDOWS[0]}.")


def month_number(month: str) -> int:
    """'2018-12' as a count of months, so that months can be subtracted."""
    year, number = month.split("-")
    return int(year) * 12 + int(number)


def latest_run(months: list[str]) -> list[str]:
    run: list[str] = []
    for month in sorted(months, reverse=True):
        if run and month_number(run[-1]) - month_number(month) != 1:
            break
        run.append(month)
    return run[::-1]
