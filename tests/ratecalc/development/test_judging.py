"""Rounding is told from a real difference."""

import random
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ratecalc.core.figures import Figure, Figures, Source
from ratecalc.core.units import FACTOR, PMPM
from ratecalc.development.causes import discrepancies
from ratecalc.development.graph import Development
from ratecalc.development.judging import Checks, judge_figure, run_checks
from ratecalc.templates import field_of
from ratecalc.templates.pa_development import T5
from ratecalc.templates.urrt import Projection
from tests.support.engine.filings import analysis_of

INDEX, RATIO, PAID = T5.allowed_ehb.key(), T5.paid_to_allowed.key(), T5.paid.key()


def development_of(stated):
    return Development(
        Figures(
            Figure(key, value, Source("test"), field_of(key).unit.precision(value))
            for key, value in stated.items()
        )
    )


@pytest.mark.parametrize(
    ("ratio", "paid", "holds"),
    [
        # 436.865 × 0.7045 = 307.771, and 436.855 × 0.7035 = 307.327.
        (0.704, 307.76, True),
        (0.704, 307.77, True),
        (0.704, 307.78, False),
        (0.704, 307.33, True),
        (0.704, 307.32, False),
        # A cell that holds more digits is held to them.
        (0.70401, 307.76, False),
        # 1 stands for 1.000, not for anything from 0.5 to 1.5.
        (1.0, 437.05, True),
        (1.0, 437.15, False),
        # A zero is exact.
        (0.0, 0.02, False),
    ],
)
def test_a_result_holds_if_values_within_its_inputs_precision_give_it(ratio, paid, holds):
    development = development_of({INDEX: 436.86, RATIO: ratio, PAID: paid})
    assert judge_figure(development, PAID, development.step(PAID).term).holds is holds


@pytest.mark.parametrize(
    ("state", "federal", "tolerance", "holds"),
    [
        (298.37, 298.33, 0.001, True),
        (445.13, 444.18, 0.001, False),
        (298.37, 298.33, 0, False),
        (298.37, 298.36, 0, True),
    ],
)
def test_a_tie_holds_within_rounding_or_the_tolerance(state, federal, tolerance, holds):
    key = Projection.index_rate.key()
    development = development_of({INDEX: state, key: federal})
    assert judge_figure(development, key, INDEX, tolerance).holds is holds


def test_an_unstated_input_brings_the_rounding_of_its_own_inputs():
    result = T5.market_adjusted_paid.key()
    zeros = {T5.risk_adjustment.key(): 0.0, T5.exchange_fee.key(): 0.0}
    development = development_of({INDEX: 436.86, RATIO: 0.704, result: 307.76, **zeros})
    judgement = judge_figure(development, result, development.step(result).term)
    assert judgement.holds
    assert judgement.expected == pytest.approx(307.55, abs=0.005)


@given(st.integers(-(10**12), 10**12).filter(bool), st.integers(0, 8))
def test_precision_is_half_the_last_digit_typed_or_usual(digits, decimals):
    typed = Decimal(digits).scaleb(-decimals).normalize()
    for unit in (PMPM, FACTOR):
        last = min(typed.as_tuple().exponent, -unit.decimals)
        assert unit.precision(float(typed)) == pytest.approx(0.5 * 10.0**last, rel=1e-9, abs=0)


@pytest.mark.parametrize("seed", range(1, 9))
def test_judging_on_demand_finds_what_judging_everything_finds(seed):
    draw = random.Random(seed)
    figures = list(analysis_of(("khpc-2020", "upmc-2019-initial")[seed % 2]).bundle.figures)
    numbers = [at for at, figure in enumerate(figures) if isinstance(figure.value, float)]
    for at in draw.sample(numbers, 5 * seed):
        figures[at] = figures[at]._replace(value=figures[at].value * draw.choice([0, 1.0002, 1.1]))
    development = Development(Figures(figures))
    everything, checks = run_checks(development, 0.001), Checks(development, 0.001)
    assert checks.failures == [check for check in everything if not check.judgement.holds] != []
    assert discrepancies(development, checks.around_failures()) == discrepancies(
        development, everything
    )
