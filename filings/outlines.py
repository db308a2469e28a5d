"""What most pages want of a submission's figures, without loading them all."""

from typing import NamedTuple

from filings.comparisons import side_of
from filings.kept import ahead, kept
from filings.models.filings import Submission
from ratecalc.core.keys import Key
from ratecalc.core.units import Unit
from ratecalc.measures.assumptions import main_measures
from ratecalc.measures.catalogue import MEASURES
from ratecalc.measures.headlines import HEADLINES
from ratecalc.measures.measure import Measure
from ratecalc.measures.stated import Stated
from ratecalc.rating.plans import Plan
from ratecalc.templates import FIELDS
from ratecalc.templates.vocabulary import youngest


class Quoted(NamedTuple):
    """A measure, as one filing gives it."""

    label: str
    definition: str
    unit: Unit
    stated: Stated

    @classmethod
    def of(cls, measure: Measure, stated: Stated) -> "Quoted":
        return cls(measure.label, measure.definition, measure.unit, stated)


class Outline(NamedTuple):
    measures: dict[str, Quoted]
    """Those that the filing has the figures for."""
    assumptions: list[Quoted]
    headline_keys: dict[str, Key | None]
    tables: set[str]
    plans: dict[str, Plan]
    rated: list[str]
    """The plans of the rates table, in order."""
    ages: list[str]
    rates_tobacco: bool


@ahead
@kept
def outline_of(submission: Submission) -> Outline:
    side = side_of(submission)
    graph = side.development
    return Outline(
        {name: Quoted.of(m, said) for name, m in MEASURES.items() if (said := m.stated(graph))},
        [Quoted.of(m, said) for m in main_measures(graph) if (said := m.stated(graph))],
        {name: headline.key(graph) for name, headline in HEADLINES.items()},
        {FIELDS[name].table.name for name in {figure.key.field for figure in side.figures}},
        side.plans,
        sorted({each.plan for each in side.rates}),
        sorted({age for ages in {tuple(r.ages) for r in side.rates} for age in ages}, key=youngest),
        any(each.tobacco for each in side.rates),
    )
