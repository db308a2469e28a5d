import math

import numpy as np
import pytest
from scipy import stats

from ratecalc.methods import TooThin
from ratecalc.methods.history import latest_run, trend_history
from ratecalc.methods.student import critical_value
from ratecalc.methods.trend import Usage, fit_trend, unit_trend, year_over_year
from tests.support.engine.filings import analysis_of


def history_of(sample, basis=None):
    return trend_history(analysis_of(sample).bundle.development, basis)


def test_inpatient_trend_from_units():
    trend = unit_trend(Usage(211_225_400, 15_964, 3_135_102), Usage(247_133_090, 17_384, 3_407_249))
    assert (*trend, trend.combined) == pytest.approx((0.0744, 0.0020, 0.0765), abs=5e-5)


def test_units_two_years_apart_give_an_annual_rate():
    assert unit_trend(Usage(100, 10, 12), Usage(121, 10, 12), years=2) == pytest.approx((0.1, 0))


def test_khpc_history():
    history = history_of("khpc-2020")
    assert [fit.months for fit in history.fits] == [24, 36, 48]
    assert [fit.annual for fit in history.fits] == pytest.approx([0.350, 0.050, -0.018], abs=5e-4)
    assert history.fits[2].membership_change == pytest.approx(1633 / 36816 - 1)
    assert "fell by 96%" in history.fits[2].warning
    assert history.best.months == 24
    assert not history.best.warning


def test_a_manual_rate_is_judged_on_its_own_history():
    with pytest.raises(TooThin, match="Table 4b ends with 12 consecutive months"):
        history_of("upmc-2019-revised")


@pytest.mark.parametrize("degrees", [1, 2, 3, 10, 22, 33, 46])
def test_critical_values_agree_with_scipy(degrees):
    assert critical_value(0.95, degrees) == pytest.approx(stats.t.ppf(0.975, degrees), rel=1e-9)


def test_the_interval_agrees_with_scipy():
    pmpm = 400 * np.exp(0.006 * np.arange(36) + np.random.default_rng(1).normal(0, 0.05, 36))
    line = stats.linregress(np.arange(36), np.log(pmpm))
    half = stats.t.ppf(0.975, 34) * line.stderr
    fit = fit_trend(list(pmpm), [1000] * 36, 36)
    assert (fit.low, fit.annual, fit.high) == pytest.approx(
        [math.expm1(12 * (line.slope + side * half)) for side in (-1, 0, 1)]
    )
    first = stats.t.ppf(0.975, 34) * line.intercept_stderr
    assert fit.curve[0] == pytest.approx([math.exp(line.intercept + s * first) for s in (0, -1, 1)])


@pytest.mark.parametrize(("last", "stable"), [(150, True), (151, False), (50, True), (49, False)])
def test_membership_may_move_by_half(last, stable):
    assert fit_trend([300] * 24, [100] * 23 + [last], 24).stable is stable


@pytest.mark.parametrize("pmpm", [[300] * 23, [300] * 23 + [0]])
def test_short_or_empty_months_give_no_fit(pmpm):
    with pytest.raises(TooThin):
        fit_trend(pmpm, [100] * len(pmpm), 24)


def test_year_over_year_weights_months_by_members():
    assert year_over_year([100] * 12 + [100, 130] * 6, [1] * 12 + [2, 1] * 6) == pytest.approx(0.1)


def test_a_missing_month_ends_the_run():
    assert latest_run(["2018-01", "2017-10", "2017-12"]) == ["2017-12", "2018-01"]
