import pytest

from ratecalc.core.algebra.terms import inputs
from ratecalc.core.keys import Key
from ratecalc.development.explanation import Explainer
from ratecalc.development.member_rates import EXHIBITS, member_rates
from ratecalc.templates.pa_development import T5
from tests.support.engine.sides import BRONZE, SAMPLE_NAMES, side_of, typed, urrt_alone


def test_a_result_shows_its_formula_its_inputs_and_the_room_for_rounding():
    paid = Explainer(side_of("khpc-2020").development).figure(T5.paid.key())
    assert paid.formula == (
        "Adjusted Projected Allowed EHB Claims PMPM × Projected Paid to Allowed Ratio"
    )
    assert paid.arithmetic == "$436.86 × 0.704"
    assert all(line.source.cell for line in paid.inputs)
    assert (paid.filed, paid.expected, paid.holds) == (
        307.76,
        pytest.approx(307.55, abs=0.01),
        True,
    )
    assert paid.allowed.high == pytest.approx(436.865 * 0.7045 + 0.005, abs=1e-3)
    assert [line.key for line in paid.dependents] == [T5.market_adjusted_paid.key()]


def test_a_wrong_result_does_not_hold_and_a_typed_input_has_no_formula():
    explainer = Explainer(typed(side_of("khpc-2020"), {T5.paid.key(): 310.0}).development)
    assert explainer.figure(T5.paid.key()).holds is False
    transfer = explainer.figure(T5.risk_adjustment.key())
    assert (transfer.formula, transfer.holds, transfer.driver) == ("", None, "risk_adjustment")


@pytest.mark.parametrize("sample", SAMPLE_NAMES[:3])
def test_every_figure_can_be_followed_down_to_cells(sample):
    side = side_of(sample)
    explainer = Explainer(side.development)
    for key in side.development.upstream(*(figure.key for figure in side.figures)):
        explanation = explainer.figure(key)
        assert explanation.formula or explanation.source


@pytest.mark.parametrize("text", ["nonsense", "pa.t5.paid[x]", "pa.t10.calibrated[none]"])
def test_an_unknown_key_has_no_explanation(text):
    assert Explainer(side_of("khpc-2020").development).figure(Key.parse(text)) is None


def test_member_rates_are_explained_as_they_are_computed():
    side = side_of("khpc-2020")
    explainer = Explainer(side.development)
    for rate in member_rates(side.development, EXHIBITS, 2020).iloc[::17].itertuples():
        found = explainer.member_rate(*rate[1:5], plan_year=2020, tobacco=True)
        assert found.recomputed == pytest.approx(rate.tobacco / 100)


def test_a_filed_premium_is_judged_with_or_without_the_exhibits():
    side = side_of("khpc-2020")
    rates = next(each for each in side.rates if each.plan == BRONZE)
    place, cents = (BRONZE, rates.area, "Q1", "40"), rates.non_tobacco[rates.ages.index("40")]
    for graph in (side.development, urrt_alone(side).development):
        explain = Explainer(graph, tolerance=0.001).member_rate
        assert explain(*place, plan_year=2020, filed_cents=cents).holds
        assert not explain(*place, plan_year=2020, filed_cents=cents + 200).holds
        assert explain("no such plan", *place[1:], plan_year=2020) is None


def test_a_figure_is_used_in_every_result_that_has_it_as_an_input():
    graph = side_of("khpc-2020").development
    explainer = Explainer(graph)
    uses = [
        (key, result)
        for result in graph.results
        if (term := graph.source_term(result)) is not None
        for key in inputs(term)
    ]
    one_of_each = {(key.field, result.field): (key, result) for key, result in uses}
    assert len(one_of_each) > 100
    for key, result in one_of_each.values():
        assert result in [line.key for line in explainer.figure(key).dependents]
