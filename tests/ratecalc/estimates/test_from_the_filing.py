"""Opinions that need no supporting exhibits."""

import math

import pytest

from ratecalc.core.figures import Figure, Problem
from ratecalc.estimates.registry import TOPICS
from ratecalc.templates.dimensions import EXPERIENCE, MANUAL, TOTAL
from ratecalc.templates.pa_data import T0, T1, T4
from ratecalc.templates.pa_development import T5, T5A, T6
from ratecalc.templates.pa_plans import T10
from ratecalc.templates.pa_summary import Continuance
from ratecalc.templates.urrt import Heading, PlanRates, Projection
from tests.support.engine.edits import put, reading_with, remove
from tests.support.engine.opinions import development_of, opinions_of
from tests.support.engine.rule_cases import KHPC, KHPE, UPMC, UPMC_INITIAL

BRONZE, CATASTROPHIC = "53789PA0100008", "53789PA0100004"


def history(annual):
    months = [f"{2015 + at // 12}-{at % 12 + 1:02}" for at in range(48)]
    for at, month in enumerate(months):
        yield put(T4.members.key(EXPERIENCE, month), 2000)
        yield put(T4.allowed_pmpm.key(EXPERIENCE, month), 300 * (1 + annual) ** (at / 12))


@pytest.mark.parametrize(
    ("sample", "material"),
    [
        (KHPC, {"credibility", "components"}),
        (UPMC_INITIAL, {"trend-units", "components"}),
        (UPMC, {"trend-units", "components"}),
        (KHPE, {"credibility"}),
    ],
)
def test_the_samples(sample, material):
    opinions = opinions_of(sample)
    assert {id for id, o in opinions.items() if o.material} == material
    assert set(TOPICS) - set(opinions) <= {"quarterly-rates", "reinsurance"}
    development = development_of(sample)
    for opinion in opinions.values():
        if opinion.thin:
            assert opinion.summary
            assert (opinion.effect, opinion.overrides, opinion.objection) == (None, {}, "")
        else:
            assert opinion.objection.endswith(opinion.request)
            assert opinion.table.shown
            assert opinion.cell or opinion.id == "mlr"
            assert all(development.source_term(key) is None for key in opinion.overrides)


def test_an_unsteady_history_is_charted_but_gives_no_number():
    trend = opinions_of(KHPC)["trend-history"]
    assert (trend.filed, trend.ours, trend.material) == (0.0788, None, False)
    assert "Membership fell by 96%" in trend.summary
    assert [row[1] for row in trend.table.shown[:3]] == ["35.0%", "5.0%", "-1.8%"]
    actual, fitted, filed = (series.values for series in trend.chart.series)
    assert (len(trend.chart.labels), actual[-1], fitted[0]) == (48, 444.69, None)
    assert trend.chart.band.low[-1] < fitted[-1] < trend.chart.band.high[-1]
    assert filed[-1] / filed[-13] == pytest.approx(1.0788)


def test_a_steady_history_gives_its_trend():
    trend = opinions_of(KHPC, *history(0.04))["trend-history"]
    assert (trend.ours, trend.material) == (pytest.approx(0.04), True)
    # Claims are 307.76 of the 419.38 that is priced; the rest is the transfer.
    assert trend.effect == pytest.approx(((1.04 / 1.0788) ** 2 - 1) * 307.76 / 419.38, abs=2e-4)


def test_credibility_and_its_index_rate():
    opinion, weight = opinions_of(KHPC)["credibility"], math.sqrt(22_568 / 60_000)
    index_rate = weight * 436.86 + (1 - weight) * 943.09
    assert opinion.overrides == {T5.credibility.key(EXPERIENCE): pytest.approx(weight)}
    assert opinion.table.rows[2][2] == pytest.approx(index_rate, rel=1e-3)
    assert opinion.effect == pytest.approx((index_rate - 436.86) / 595.30, abs=1e-3)
    assert (opinion.cell.file, opinion.cell.cell) == ("pa-exhibits.xlsx", "C22")


def test_a_missing_manual_rate_is_not_blended_in_as_zero():
    opinion = opinions_of(KHPC, put(T5.adjusted.key(MANUAL), 0))["credibility"]
    assert (opinion.effect, opinion.overrides) == (None, {})


def test_reinsurance():
    opinion = opinions_of(KHPE)["reinsurance"]
    experience, projection = opinion.table.rows
    assert experience[1:3] == pytest.approx((946_985_638, 908_359_877), abs=5)
    assert [round(row[3], 3) for row in (experience, projection)] == [-0.041, -0.043]
    assert opinion.ours == pytest.approx(25.51, abs=0.02)


def test_recoveries_left_out_of_the_price():
    opinion = opinions_of(KHPE, put(Projection.reinsurance.key(), 0))["reinsurance"]
    assert opinion.material
    assert opinion.effect == pytest.approx(-25.50 / (586.42 + 13.52), abs=1e-4)


def test_reinsurance_is_asked_for_only_where_there_is_a_program():
    assert "reinsurance" not in opinions_of(KHPC)
    assert opinions_of(KHPE, remove(Continuance))["reinsurance"].thin


def test_upmcs_mlr_and_added_revenue():
    opinions = opinions_of(UPMC)
    assert round(opinions["mlr"].ours, 3) == 0.868
    assert "no rebate would be owed" in opinions["mlr"].summary
    assert round(opinions["added-revenue"].ours) == 1_654
    assert opinions["added-revenue"].filed == 1_654


def test_a_low_mlr_gives_the_premium_that_meets_the_standard():
    large = put(T1.projected.key(TOTAL), 1_000_000)
    # The profit that takes claims of $419.38 to a premium of $600.
    profit = 1 - 419.38 / 600 - 0.0335 - development_of(KHPC).value_of(T6.admin.key())
    padded = put(T6.required_revenue.key(), 600), put(T6.profit.key(), profit)
    opinion = opinions_of(KHPC, large, *padded)["mlr"]
    assert opinion.material
    premium = 600 * (1 + opinion.effect)
    assert (419.38 + 0.0041 * premium) / (premium * (1 - 0.0335)) == pytest.approx(0.8)
    development, rate = development_of(KHPC), T10.calibrated.key(TOTAL)
    moved = development.recomputer(opinion.overrides)(rate) / development.recomputed(rate)
    assert moved - 1 == pytest.approx(opinion.effect)


def test_an_unreadable_cell_is_not_taken_for_zero():
    def spoil(readings):
        figures = reading_with(readings, key).figures
        figures[key] = Figure(key, None, figures[key].source, problem=problem)

    key, problem = T6.quality.key(), Problem("error", "#REF!", "holds the error #REF!")
    opinion = opinions_of(KHPC, spoil)["mlr"]
    assert opinion.thin
    assert "#REF!" in opinion.summary


@pytest.mark.parametrize(("year", "material"), [(2020, False), (2021, True)])
def test_induced_demand(year, material):
    opinion = opinions_of(KHPC, put(T10.richness.key(BRONZE), 1.1), year=year)["induced-demand"]
    bronze, catastrophic = (av * av - av + 1.24 for av in (0.7068, 0.6962))
    assert opinion.ours == pytest.approx(bronze * 1376 / (bronze * 1072 + catastrophic * 304))
    assert (opinion.key, opinion.material) == (T10.richness.key(BRONZE), material)


def test_khpes_networks_normalize_to_what_it_filed():
    figures = development_of(KHPE).figures
    raw = [
        put(figure.key, 1.1 if figure.value > 1 else 1.0)
        for figure in figures
        if figure.key.field == PlanRates.network.id and figure.value
    ]
    opinion = opinions_of(KHPE, *raw)["normalization"]
    assert {round(factor, 3) for factor in opinion.overrides.values()} == {1.079, 0.981}
    assert opinion.material


def test_area_calibration():
    opinion = opinions_of(KHPC, put(T10.area_calibration.key(), 1.0))["area-calibration"]
    assert round(opinion.ours, 3) == 1.036
    assert opinion.effect == pytest.approx(1 / 1.036 - 1, abs=2e-4)


def test_small_group_quarters():
    edits = [put(field.key(), "small_group") for field in (T0.market, Heading.market)]
    edits += [put(T5A.trend.key(quarter), 0.14) for quarter in ("Q2", "Q3", "Q4")]
    opinion = opinions_of(KHPC, *edits)["quarterly-rates"]
    assert opinion.table.rows[1][4] == pytest.approx(445.22, abs=0.01)
    ours, filed = (sum(rate ** (q / 4) for q in range(4)) for rate in (1.0788, 1.14))
    assert (opinion.effect, opinion.material) == (pytest.approx(ours / filed - 1), True)
    assert opinion.cell


def test_table_8_as_a_waterfall():
    opinion = opinions_of(KHPC)["components"]
    first, *changes, last = opinion.chart.steps
    assert (first.end, last.end) == (301.74, 277.65)
    assert [step.start for step in changes] == [step.end for step in (first, *changes[:-1])]
    assert changes[-1].label == "Unexplained"
    assert changes[-1].end == pytest.approx(277.65)
    assert (round(opinion.filed, 3), round(opinion.ours, 3)) == (-0.080, -0.096)


def test_without_table_10_added_revenue_comes_from_the_urrt():
    assert opinions_of(KHPE)["added-revenue"].ours == pytest.approx(-0.0345 * 552.04 * 1_426_764)
