import pytest

from ratecalc.core.figures import Figures
from ratecalc.templates.dimensions import EXPERIENCE
from ratecalc.templates.pa_data import T3
from ratecalc.templates.pa_plans import T10
from ratecalc.what_if.scenario import BadOverrides, CannotCompute, WhatIf
from tests.support.engine.sides import BRONZE, CATASTROPHIC, SAMPLE_NAMES, side_of, urrt_alone


def what_if(sample, alone=False):
    side = side_of(sample)
    return WhatIf((urrt_alone(side) if alone else side).figures)


@pytest.mark.parametrize("alone", [False, True])
@pytest.mark.parametrize("sample", SAMPLE_NAMES)
def test_no_override_gives_exactly_what_was_filed(sample, alone):
    model = what_if(sample, alone)
    outcome = model.run({})
    assert outcome.headline == outcome.filed
    assert outcome.filed.average_change is not None
    assert all(p.rate == p.filed_rate and p.change == p.filed_change for p in outcome.plans)
    restated = model.run({id: lever.filed for id, lever in model.levers.items()})
    assert vars(restated.headline) == pytest.approx(vars(outcome.filed))


@pytest.mark.parametrize("alone", [False, True])
def test_profit_is_one_override(alone):
    model = what_if("upmc-2019-initial", alone)
    outcome = model.run(model.parse({"profit": "2%", "trend": " "}))
    fall = (1 - 0.1444 - 0.0063 - 0.03) / (1 - 0.1444 - 0.0063 - 0.02)
    assert outcome.headline.average_change == pytest.approx(1.1173 * fall - 1, abs=5e-5)
    assert outcome.plans[0].rate == pytest.approx((423.31 if alone else 229.91) * fall)
    assert outcome.headline.yearly_premium == pytest.approx(outcome.filed.yearly_premium * fall)


@pytest.mark.parametrize("alone", [False, True])
def test_trend_is_one_override(alone):
    model = what_if("khpc-2020", alone)
    assert model.levers["trend"].filed == pytest.approx(0.0788, abs=1e-4)
    paid = 354.13 * 1.065**2 * 1.06 * 0.7045
    plans = {plan.id: plan for plan in model.run(model.parse({"trend": "6.5%"})).plans}
    assert plans[BRONZE].rate == pytest.approx(298.37 * (paid + 111.62) / 419.38, rel=3e-4)


def test_trend_reaches_a_urrt_that_rests_on_its_manual_rate():
    model = what_if("khpe-2024")
    index_rate = 586.42 * (1.065 / (1 + model.levers["trend"].filed)) ** 2
    fall = (index_rate - 25.51 + 13.52) / (586.42 - 25.51 + 13.52)
    headline = model.run({"trend": 0.065}).headline
    assert headline.average_change == pytest.approx(0.9655 * fall - 1, abs=2e-5)
    assert "same trend" in model.levers["trend"].note


def test_plans_keep_their_differences_and_a_single_cell_has_the_last_word():
    model = what_if("khpc-2020")
    lower = model.levers["admin"].filed - 0.01
    plans = {plan.id: plan for plan in model.run({"admin": lower}).plans}
    assert plans[CATASTROPHIC].rate == pytest.approx(204.59 * 0.803 / 0.813)
    kept = model.run({str(T10.profit.key(BRONZE)): 0.02, "profit": 0.0})
    assert [plan.id for plan in kept.plans if plan.rate == plan.filed_rate] == [BRONZE]


def test_an_override_that_moves_nothing_is_named():
    outcome = what_if("khpc-2020").run({"manual": 500.0, "profit": 0.01})
    assert [lever.id for lever in outcome.without_effect] == ["manual"]


@pytest.mark.parametrize(
    ("id", "text", "complaint"),
    [
        ("profit", "2", "percent sign"),
        ("profit", "two", "not a number"),
        ("profit", "90%", "must be from"),
        ("morbidity", "6%", "not a percentage"),
        ("morbidity", "nan", "not a number"),
        ("luck", "1", "not an input"),
    ],
)
def test_typed_values_that_could_be_misread_are_refused(id, text, complaint):
    with pytest.raises(BadOverrides) as caught:
        what_if("khpc-2020").parse({id: text, "risk_adjustment": "($100.00)"})
    assert list(caught.value.errors) == [id]
    assert complaint in caught.value.errors[id]


def test_what_cannot_be_priced_says_so():
    with pytest.raises(CannotCompute, match="no positive rate"):
        what_if("khpc-2020").run({"profit": 0.5, "admin": 0.5})
    with pytest.raises(CannotCompute, match="needs a rate development"):
        WhatIf(Figures())


def test_solving_for_a_target():
    model = what_if("upmc-2019-revised")
    margin = (1 - 0.1439 - 0.0042 - 0.02) * (230.73 / 205.78) / 1.10
    assert model.solve("profit", 0.10).value == pytest.approx(1 - 0.1439 - 0.0042 - margin)
    trend = model.solve("trend", 0.10, {"profit": 0.03}).value
    reached = model.run({"trend": trend, "profit": 0.03}).headline.average_change
    assert reached == pytest.approx(0.10, abs=1e-9)


def test_a_target_out_of_reach_says_so():
    model = what_if("upmc-2019-revised")
    beyond = model.solve("credibility", 0.5)
    assert (beyond.value, beyond.message[:11]) == (None, "No value of")
    idle = model.solve(str(T3.cost.key(EXPERIENCE, "drugs")), 0.1)
    assert idle.value is None
    assert "does not move" in idle.message
