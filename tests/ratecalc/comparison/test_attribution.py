from datetime import date
from itertools import permutations

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ratecalc.comparison.attribution import Attributed, attribute
from ratecalc.comparison.side import Side
from ratecalc.comparison.whole import Comparison
from ratecalc.development.bundle import Bundle
from ratecalc.development.drivers import Driver, driver_of
from ratecalc.generator import Market, uploads
from ratecalc.reading.documents import read_document
from ratecalc.templates import FIELDS
from ratecalc.templates.dimensions import EXPERIENCE, MANUAL
from ratecalc.templates.pa_development import T5
from ratecalc.templates.pa_plans import T10
from ratecalc.templates.urrt import Heading, PlanRates, Plans, Projection
from tests.support.engine.sides import (
    BRONZE,
    CATASTROPHIC,
    SAMPLE_NAMES,
    copy_of_plan,
    keeping,
    recalculated,
    side_of,
    typed,
    urrt_alone,
)

HEIR = "53789PA0100009"


@pytest.fixture(scope="module")
def khpc():
    return recalculated(keeping(side_of("khpc-2020"), lambda key: key.field.startswith("pa.")))


def points(attribution):
    return {bar.id: bar.points for bar in attribution.bars}


def whole(attribution):
    return pytest.approx(100 * (attribution.new - attribution.old))


def inputs_of(pricing):
    reached = pricing.upstream(pricing.basis.average_change)
    return [key for key in reached if key.field in FIELDS and pricing.term(key) is None]


def draw_changes(data, side, most):
    """Inputs moved by up to a tenth. One that is zero becomes a small amount."""
    keys = st.sampled_from(inputs_of(side.pricings[0]))
    shifts = data.draw(st.dictionaries(keys, st.floats(0.01, 0.1), min_size=1, max_size=most))
    return {key: side.figures.number(key) * (1 - by) or by for key, by in shifts.items()}


def test_the_upmc_revision():
    found = attribute(side_of("upmc-2019-initial"), side_of("upmc-2019-revised"))
    bars = points(found)
    assert (found.old, found.new) == pytest.approx((0.1173, 0.1212), abs=5e-5)
    assert bars["risk_adjustment"] == pytest.approx(1.7, abs=0.05)
    assert bars["profit"] == pytest.approx(-1.4, abs=0.05)
    assert bars["trend"] == pytest.approx(0.45, abs=0.05)
    assert sum(bars.values()) == whole(found)
    assert not found.flagged


def test_the_upmc_urrt_alone_does_not_explain_its_typed_rates():
    gross_premium, plan_rate = 424.73 / 424.98, 424.81 / 423.31
    found = attribute(*(urrt_alone(side_of(f"upmc-2019-{n}")) for n in ("initial", "revised")))
    assert points(found)["risk_adjustment"] == pytest.approx(1.7, abs=0.05)
    assert points(found)["residual"] == pytest.approx(112 * (plan_rate - gross_premium), abs=0.02)
    assert (found.flagged, found.document) == (True, "the URRT")


def test_bars_are_the_mean_over_every_order(khpc):
    old = {"risk_adjustment": -111.62, "profit": 0.02, "calibration": 1.599}
    new = {"risk_adjustment": -60.0, "profit": 0.08, "calibration": 1.4}
    paid = khpc.figures.number(T5.paid.key())
    start = khpc.figures.number(T10.calibrated.key(CATASTROPHIC))

    def rate(risk_adjustment, profit, calibration):
        return (paid - risk_adjustment) / (1 - 0.1433 - 0.0337 - profit) / calibration

    expected = dict.fromkeys(old, 0.0)
    for order in permutations(old):
        now = dict(old)
        for driver in order:
            before, now[driver] = rate(**now), new[driver]
            expected[driver] += (rate(**now) - before) / 6 * start / rate(**old)
    keys = T5.risk_adjustment.key(), T10.profit.key(CATASTROPHIC), T10.age_calibration.key()
    revised = recalculated(khpc, dict(zip(keys, new.values(), strict=True)))
    found = attribute(khpc, revised, CATASTROPHIC, Attributed.RATE)
    assert {bar.id: bar.amount for bar in found.bars} == pytest.approx(expected)
    assert "profit" not in points(attribute(khpc, revised, BRONZE))


@pytest.mark.parametrize("sample", SAMPLE_NAMES)
def test_every_input_of_a_rate_has_a_driver(sample):
    for pricing in side_of(sample).pricings:
        assert [key for key in inputs_of(pricing) if not driver_of(key)] == []


@given(data=st.data())
def test_one_changed_input_takes_the_whole_difference(khpc, data):
    changes = draw_changes(data, khpc, 1)
    found = attribute(khpc, recalculated(khpc, changes))
    if found.new == pytest.approx(found.old, abs=1e-12):
        assert not found.bars
    else:
        assert points(found) == {driver_of(*changes): whole(found)}


@given(data=st.data(), settle=st.sampled_from([typed, recalculated]), grown=st.booleans())
def test_swapping_the_sides_negates_every_bar(khpc, data, settle, grown):
    added = copy_of_plan(khpc, BRONZE, HEIR) if grown else {}
    other = settle(khpc, draw_changes(data, khpc, 12) | added)
    there, back = attribute(khpc, other), attribute(other, khpc)
    assert points(there) == pytest.approx({id: -size for id, size in points(back).items()})
    assert sum(points(there).values()) == pytest.approx(100 * (there.new - there.old), abs=1e-8)
    assert there.flagged == back.flagged


def test_an_input_that_the_rates_do_not_follow_is_flagged(khpc):
    found = attribute(khpc, typed(khpc, {T5.risk_adjustment.key(): -112.62}))
    assert points(found)["residual"] == pytest.approx(-points(found)["risk_adjustment"])
    assert found.flagged


def test_rates_that_move_with_no_input_are_flagged(khpc):
    rates = (T10.calibrated.key(plan) for plan in (BRONZE, CATASTROPHIC, "total"))
    raised = {key: khpc.figures.number(key) * 1.002 for key in rates}
    raised[T10.change.key("total")] = (1 + attribute(khpc, khpc).old) * 1.002 - 1
    (bar,) = attribute(khpc, typed(khpc, raised)).bars
    assert (bar.label, bar.flagged) == ("Not explained by the inputs", True)


def test_a_row_that_the_old_template_lacks_goes_to_its_driver(khpc):
    found = attribute(khpc, recalculated(khpc, {T5.reinsurance.key(): 20.0}))
    assert points(found) == {"reinsurance": whole(found)}


def test_a_manual_rate_that_gains_weight_goes_to_credibility(khpc):
    weights = T5.credibility.key(MANUAL)
    without = keeping(khpc, lambda key: MANUAL not in key.members or key == weights)
    found = attribute(without, recalculated(khpc, {T5.credibility.key(EXPERIENCE): 0.6}))
    assert points(found) == {"credibility": whole(found)}


def test_an_added_plan_is_enrollment_mix(khpc):
    found = attribute(khpc, recalculated(khpc, copy_of_plan(khpc, CATASTROPHIC, HEIR)))
    assert points(found) == {"enrollment": whole(found)}


def test_an_added_plan_shares_in_a_change_across_the_board(khpc):
    cut = {T10.profit.key(plan): 0.0 for plan in (BRONZE, CATASTROPHIC, HEIR)}
    alone = attribute(khpc, recalculated(khpc, dict(list(cut.items())[:2])))
    found = attribute(khpc, recalculated(khpc, copy_of_plan(khpc, BRONZE, HEIR) | cut))
    assert points(found)["profit"] == pytest.approx(points(alone)["profit"], abs=0.02)


def test_a_mapped_plan_is_compared_with_its_successor(khpc):
    mapping = copy_of_plan(khpc, BRONZE, HEIR) | {
        T10.status.key(BRONZE): "DM",
        T10.mapped_to.key(BRONZE): HEIR,
        T10.lives.key(HEIR): 0.0,
        T10.prior_rate.key(HEIR): 0.0,
        T10.pricing_av.key(HEIR): khpc.figures.number(T10.pricing_av.key(BRONZE)) * 1.1,
    }
    mapped = recalculated(khpc, mapping)
    found = attribute(khpc, mapped)
    assert points(found) == {"plan_factors": whole(found)}
    for plan in (BRONZE, HEIR):
        found = attribute(khpc, mapped, plan, Attributed.RATE)
        assert points(found) == {"plan_factors": pytest.approx(10)}


def test_the_urrt_alone_ties_its_typed_changes_to_its_rates():
    old = recalculated(urrt_alone(side_of("khpc-2020")))
    new = recalculated(old, {Projection.risk_adjustment.key(): -200.0})
    assert attribute(old, new).flagged
    mair = Projection.market_adjusted.key()
    rise = new.figures.number(mair) / old.figures.number(mair)
    keys = [Plans.change.key(plan) for plan in (BRONZE, CATASTROPHIC)]
    new = recalculated(new, {key: (1 + old.figures.number(key)) * rise - 1 for key in keys})
    found = attribute(old, new)
    assert points(found) == {"risk_adjustment": whole(found)}


def test_against_last_year_the_rate_and_the_change_are_both_taken_apart():
    old = recalculated(urrt_alone(side_of("khpc-2020")))
    dearer = {
        PlanRates.network.key(plan): old.figures.number(PlanRates.network.key(plan)) * 1.05
        for plan in (BRONZE, CATASTROPHIC)
    }
    changes = {Plans.change.key(plan): 0.05 for plan in (BRONZE, CATASTROPHIC)}
    new = recalculated(old, dearer | changes | {Heading.effective_date.key(): date(2021, 1, 1)})
    assert points(attribute(old, new, measure=Attributed.RATE)) == {
        "plan_factors": pytest.approx(5)
    }
    assert set(points(attribute(old, new))) == {Driver.PLAN_FACTORS, Driver.PRIOR_RATES}


def test_sides_with_no_development_in_common_leave_it_all_unexplained():
    found = attribute(urrt_alone(side_of("upmc-2019-revised")), side_of("khpe-2024"))
    assert points(found) == {"residual": pytest.approx(-3.45 - 12.13)}
    assert attribute(side_of("khpc-2020"), side_of("khpc-2020"), "no such plan") is None


def test_a_generated_small_group_revision_leaves_only_rounding():
    market = Market(market="small_group", plans=3)
    issuer = next(issuer for issuer in market.issuers if issuer.revises)
    developments = (uploads(submission)[:2] for submission in market.filing(issuer, 2021))
    old, new = (Side.of(Bundle(map(read_document, files))) for files in developments)
    for comparison in (Comparison(old, new), Comparison(urrt_alone(old), urrt_alone(new))):
        # The generator pads trend and profit, and income tax follows profit.
        assert set(points(comparison.attribution)) - {"residual"} == {"trend", "profit", "taxes"}
        assert not comparison.attribution.flagged
        assert Driver.INDEX_RATE not in comparison.figures.drivers
