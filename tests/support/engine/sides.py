"""Sides of a comparison: the samples as they are, or with other figures."""

from functools import cache

from ratecalc.comparison.side import Side
from ratecalc.core.figures import Figure, Figures, Source
from ratecalc.development.graph import Development
from ratecalc.report import report
from ratecalc.templates import field_of
from ratecalc.templates.dimensions import PLAN
from ratecalc.templates.pa_plans import T10
from tests.support.engine.filings import analysis_of, uploads_of

SAMPLE_NAMES = ("khpc-2020", "khpe-2024", "upmc-2019-initial", "upmc-2019-revised")
CATASTROPHIC, BRONZE = "53789PA0100004", "53789PA0100008"


@cache
def side_of(sample):
    analysis = analysis_of(sample)
    return Side.of(analysis.bundle, uploads_of(sample), report(analysis))


def keeping(side, wanted):
    """A side with only the figures whose keys pass this test."""
    return Side(Figures(figure for figure in side.figures if wanted(figure.key)))


def urrt_alone(side):
    return keeping(side, lambda key: key.field.startswith("urrt"))


def typed(side, values):
    """These values typed in, and every other cell left as it was."""
    figures = {figure.key: figure for figure in side.figures}
    for key, value in values.items():
        source = figures[key].source if key in figures else Source("added.xlsx", "Sheet", "A1")
        precision = field_of(key).unit.precision(value) if isinstance(value, float) else 0.0
        figures[key] = Figure(key, value, source, precision)
    return Side(Figures(figures.values()))


def recalculated(side, values=None):
    """These values typed in, and the workbook recalculated."""
    side = typed(side, values or {})
    graph = Development(side.figures)
    results = (f.key for f in side.figures if graph.source_term(f.key) is not None)
    return typed(side, {key: graph.recomputed(key) for key in results})


def copy_of_plan(side, plan, new_id):
    """The exhibits' values for one plan, under another id."""
    values = {
        figure.key._replace(members=(new_id, *figure.key.members[1:])): figure.value
        for figure in side.figures
        if figure.key.field.startswith("pa.t1")
        and field_of(figure.key).row(figure.key).get(PLAN) == plan
    }
    return values | {T10.plan_id.key(new_id): new_id}


def with_plans(count):
    """The exhibits of khpc-2020, grown to this many plans."""
    side = keeping(side_of("khpc-2020"), lambda key: key.field.startswith("pa."))
    values = {}
    for number in range(count - 2):
        plan = f"53789PA02{number:05}"
        values |= copy_of_plan(side, BRONZE, plan)
        values[T10.pricing_av.key(plan)] = 0.6 + number % 30 / 100
    return recalculated(side, values)
