"""How past years turned out against the issuer's own pricing of them."""

from collections.abc import Callable, Iterator
from statistics import fmean
from typing import NamedTuple

from ratecalc.core.figures import Source
from ratecalc.core.units import COARSE_RATIO, COUNT, PMPM, Unit
from ratecalc.core.wording import listing, points
from ratecalc.development.graph import Development
from ratecalc.development.prior import PriorFiling
from ratecalc.measures import outturn
from ratecalc.measures.effect import effect_of_claims
from ratecalc.measures.filed import Filed
from ratecalc.measures.headlines import HEADLINES
from ratecalc.measures.measure import Measure
from ratecalc.measures.premium import MEMBER_MONTHS
from ratecalc.measures.projection import RISK_ADJUSTMENT
from ratecalc.measures.stated import average_premium, reaches
from ratecalc.reading.prose.mlr_exhibit import mlr_exhibit
from ratecalc.rules.context import Review
from ratecalc.rules.findings import Finding, NotRun, Severity
from ratecalc.rules.registry import rule
from ratecalc.rules.stated import cells_of

YEARS = 3
_SUBJECT = "actual against priced"


class PricedYear(NamedTuple):
    year: int
    priced: float
    actual: float


class TrackRecord(NamedTuple):
    name: str
    unit: Unit
    years: list[PricedYear]
    cells: tuple[Source, ...]

    @property
    def priced(self) -> float:
        return fmean(each.priced for each in self.years)

    @property
    def actual(self) -> float:
        return fmean(each.actual for each in self.years)

    @property
    def miss(self) -> float:
        return self.actual / self.priced - 1 if self.priced > 0 else 0.0

    @property
    def is_one_way(self) -> bool:
        """Misses on both sides are chance, not a bias that this filing may share."""
        return len({each.actual > each.priced for each in self.years}) == 1

    @property
    def said(self) -> str:
        priced, actual = (
            _in_order([self.unit.show(getattr(each, side)) for each in self.years])
            for side in ("priced", "actual")
        )
        years = listing(str(each.year) for each in self.years)
        return f"For {years} the issuer priced {self.name} at {priced}, and had {actual}."


def _in_order(values: list[str]) -> str:
    """Unlike `listing`, it keeps a value that repeats."""
    return " and ".join(filter(None, (", ".join(values[:-1]), values[-1])))


@rule(
    "review.actual-to-priced",
    Severity.QUESTION,
    title="Past years' MLR, claims, risk adjustment and membership came out near their pricing",
    authority="45 CFR 154.301(a)(4) (over- or underestimates in previous years; the MLR)",
    request="Please break down each year's difference into trend, morbidity, risk adjustment and "
    "other causes, state any MLR rebate paid, and show what this filing does to correct for it.",
)
def actual_to_priced(review: Review) -> Iterator[Finding]:
    found = _from_filings(review) | _from_the_exhibit(review)
    series = {name: found[name] for name in _MEASURES if name in found}
    if not series:
        raise NotRun(
            "It needs the issuer's table of actual and priced MLRs, or its filing of two years ago."
        )
    parameters, members = review.parameters, series.pop("members", None)
    effects = {name: _effect(review, name, each) for name, each in series.items()}
    missed = [
        name
        for name, each in series.items()
        if each.is_one_way and reaches(abs(effects[name]), parameters.priced_gap)
    ]
    shown = [series[name] for name in missed]
    if members and members.is_one_way and reaches(abs(members.miss), parameters.membership_gap):
        shown.append(members)
    if not shown:
        return
    first = shown[0]
    sentences = [each.said for each in shown]
    size = points(first.actual - first.priced, 1) if first.unit is COARSE_RATIO else ""
    side = "above" if first.actual > first.priced else "below"
    if size:
        sentences[0] += f" That is {size} {side} pricing{', on average' * (len(first.years) > 1)}."
    months = sum(each.actual for each in members.years) if members else None
    is_thin = months is not None and months < parameters.credibility_standard
    if is_thin:
        sentences.append("So few members can miss by that much by chance.")
    yield Finding(
        subject=_SUBJECT,
        title=f"Past {first.name.removeprefix('its ')} came out {side} pricing",
        message=" ".join(sentences),
        cells=tuple(dict.fromkeys(cell for each in shown for cell in each.cells)),
        filed=round(first.priced, 6),
        expected=round(first.actual, 6),
        unit=first.unit,
        effect=effects[missed[0]] if missed else None,
        basis="Corrected for a like miss",
        severity=Severity.NOTE if is_thin or not missed else None,
    )


def _effect(review: Review, name: str, series: TrackRecord) -> float:
    """The change in this filing's rate that would take out a like miss."""
    if name == "claims":
        return effect_of_claims(review.development, 1 + series.miss) or series.miss
    if name == "transfer":
        premium = average_premium(review)
        return (series.priced - series.actual) / premium if premium else 0.0
    return series.miss


def _from_the_exhibit(review: Review) -> dict[str, TrackRecord]:
    plan_year = review.bundle.identity.plan_year
    tables = (mlr_exhibit(document) for document in review.bundle.documents if not document.error)
    complete = (
        [row for row in rows if not plan_year or row.year < plan_year - 1] for rows in tables
    )
    rows = max(filter(None, complete), key=lambda rows: rows[-1].year, default=[])[-YEARS:]
    if not rows:
        return {}
    cells = (rows[0].source,)
    ratios = [PricedYear(row.year, row.priced, row.actual) for row in rows]
    months = [
        PricedYear(row.year, row.priced_months, row.actual_months)
        for row in rows
        if row.priced_months and row.actual_months
    ]
    found = {"ratio": TrackRecord("its MLR", COARSE_RATIO, ratios, cells)}
    return found | (
        {"members": TrackRecord("member months", COUNT, months, cells)} if months else {}
    )


_Priced = Callable[[Development], float | None]
_MEASURES: dict[str, tuple[str, Unit, _Priced, Measure]] = {
    "ratio": (
        "its net loss ratio",
        COARSE_RATIO,
        outturn.PRICED_LOSS_RATIO.of,
        outturn.ACTUAL_LOSS_RATIO,
    ),
    "claims": (
        "allowed claims PMPM",
        PMPM,
        HEADLINES["index_rate"].filed,
        outturn.ACTUAL_INDEX_RATE,
    ),
    "transfer": ("risk adjustment PMPM", PMPM, RISK_ADJUSTMENT.of, outturn.ACTUAL_RISK_ADJUSTMENT),
    "members": ("member months", COUNT, MEMBER_MONTHS.of, outturn.ACTUAL_MEMBER_MONTHS),
}


def _from_filings(review: Review) -> dict[str, TrackRecord]:
    """A year is priced in its own filing, and reported in the one two years later."""
    earlier: list[PriorFiling] = [*review.earlier, *filter(None, [review.prior])]
    graphs = [(each.plan_year, Development(each.figures)) for each in earlier]
    pricing = {year: graph for year, graph in graphs if year}
    # Dates read from print may be wrong, and would set one year against another's pricing.
    dated = (
        graph
        for year, graph in pricing.items()
        if not graph.figures.doubts or outturn.experience_year(Filed(graph)) == year - 2
    )
    reporting = {
        year: graph
        for graph in (*dated, review.development)
        if (year := outturn.experience_year(Filed(graph))) and year in pricing
    }
    found = {}
    for id, (name, unit, priced, actual) in _MEASURES.items():
        pairs = ((y, priced(pricing[y]), actual.of(reporting[y])) for y in sorted(reporting))
        years = [PricedYear(y, p, a) for y, p, a in pairs if p is not None and a is not None]
        if years:
            cells = cells_of(review, [actual.stated(review.development)])
            found[id] = TrackRecord(name, unit, years[-YEARS:], cells)
    return found
