"""The screen saves time, and must never clear a figure that judging would fail."""

import random
from functools import cache

import numpy as np
import pytest

from ratecalc.analysis import analyse
from ratecalc.core.algebra.expressions import Mean, Operation, Sum, When, to_cents
from ratecalc.core.algebra.interval import Interval
from ratecalc.core.algebra.terms import Operator
from ratecalc.core.figures import Figure, Figures, Source
from ratecalc.development import screening
from ratecalc.development.causes import discrepancies
from ratecalc.development.graph import Development
from ratecalc.development.judging import Checks, run_checks
from ratecalc.development.screening import Screen, around
from ratecalc.generator import large_filing, uploads
from ratecalc.reading.documents import read_document
from ratecalc.templates.dimensions import PLAN
from ratecalc.templates.pa_plans import T10
from tests.support.engine.filings import analysis_of

TOLERANCE = 0.001
A, B = T10.pricing_av, T10.pure_premium
# Lowest between its operands' ends, unlike any operator that the screen knows.
GAP = Operator("gap", 4, lambda a, b: Interval(a.gap(b), max(a.high - b.low, b.high - a.low)))


@pytest.fixture(autouse=True)
def screen_even_one_row(monkeypatch):
    monkeypatch.setattr(screening, "_FEW_ROWS", 0)


@cache
def figures_of(name):
    if name != "generated":
        return tuple(analysis_of(name).bundle.figures)
    return tuple(analyse(map(read_document, uploads(large_filing(plans=6)))).bundle.figures)


def clears(expr, plans, filed, tolerance=0.0):
    """Whether `filed` is cleared at the first plan. Each plan has an A and a B, each ± 0.5."""
    figures = Figures(
        Figure(field.key(str(at)), value, Source("test"), 0.5 if value else 0.0)
        for at, values in enumerate(plans)
        for field, value in zip((A, B), values, strict=True)
    )
    screen = Screen(Development(figures))
    return screen.clears(expr, [{PLAN: "0"}], around(np.array([filed]), 0.0), tolerance).item()


@pytest.mark.parametrize(
    ("expr", "lowest", "highest"),
    [
        (A + B, 13, 15),
        (A - B, 5, 7),
        (-A * B, -10.5 * 4.5, -9.5 * 3.5),
        (A / B, 9.5 / 4.5, 10.5 / 3.5),
        ((A / 20) ** B, 0.475**4.5, 0.525**3.5),
        (to_cents(A / 3), 3.17, 3.5),
        (Operation(GAP, A, B + 6), 0, 1),
        (B.at(PLAN, "1"), 7.5, 8.5),
        (When(lambda figures, row: row[PLAN] == "1", A, 2 * B), 7, 9),
        (Sum(PLAN, A), 29, 31),
        (Mean(PLAN, B, A), (9.5 * 3.5 + 19.5 * 7.5) / 31, (10.5 * 4.5 + 20.5 * 8.5) / 29),
    ],
)
def test_it_clears_what_rounding_allows_and_no_more(expr, lowest, highest):
    tried = (lowest - 1e-6, lowest + 1e-6, highest - 1e-6, highest + 1e-6)
    cleared = [clears(expr, [(10.0, 4.0), (20.0, 8.0)], filed) for filed in tried]
    assert cleared == [False, True, True, False]


@pytest.mark.parametrize(("filed", "cleared"), [(10_009, True), (10_011, False), (9_989, False)])
def test_it_clears_within_the_tolerance(filed, cleared):
    assert clears(A, [(10_000.0, 0.0)], filed, TOLERANCE) is cleared


@pytest.mark.parametrize(
    ("expr", "plan", "filed"),
    [
        pytest.param(A * B, (0.0, None), 0, id="zero times a missing input"),
        pytest.param(A / B, (1.0, 0.25), 4, id="a divisor that may be zero"),
        pytest.param((A + 1) ** B, (0.0, None), 1, id="one to a missing power"),
        pytest.param(B**A, (0.0, None), 1, id="a missing base to the power of zero"),
        pytest.param(A**2, (-3.0, 0.0), 9, id="a negative base"),
        pytest.param(Sum(PLAN, A, lambda *_: False), (1.0, 1.0), 0, id="a sum of nothing"),
        pytest.param(A**B, (1e200, 4.0), 1e300, id="an overflow"),
    ],
)
def test_it_does_not_clear_what_has_no_value(expr, plan, filed):
    assert not clears(expr, [plan], filed, TOLERANCE)


def spoiled(figures, draw):
    """Some figures are wrong by much or by a hair, and some are zero, text or not there at all."""
    figures = list(figures)
    numbers = [at for at, figure in enumerate(figures) if isinstance(figure.value, float)]
    for at in sorted(draw.sample(numbers, 40), reverse=True):
        value, precision = figures[at].value, figures[at].precision
        near = (value + draw.uniform(-6, 6) * precision, value * draw.uniform(0.998, 1.002))
        wrong = draw.choice([*near, 1.1 * value, -value, 0.0, None])
        figures[at] = figures[at]._replace(value=wrong)
        if draw.random() < 0.2:
            del figures[at]
    return Figures(figures)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("name", ["generated", "khpc-2020", "khpe-2024", "upmc-2019-initial"])
def test_screening_first_finds_what_judging_everything_finds(name, seed):
    figures = spoiled(figures_of(name), random.Random(seed))
    development = Development(figures)
    checks, everything = Checks(development, TOLERANCE), run_checks(development, TOLERANCE)
    assert checks.failures == [check for check in everything if not check.judgement.holds] != []
    near = checks.around_failures()
    assert discrepancies(development, near) == discrepancies(development, everything)
