"""The sample filings give the figures that their issuers printed, and the faults they hold."""

import weakref

import pytest

from ratecalc.analysis import analyse
from ratecalc.core.collector import collector_paused
from ratecalc.report import report
from tests.support.engine.filings import analysis_of, differences_of, findings_of

PRINTED = {
    "khpc-2020": (436.86, 595.30, {"53789PA0100004": 204.59, "53789PA0100008": 298.37}, 2, 306),
    "upmc-2019-initial": (530.76, 571.49, {"62560PA": 229.91}, 1, 204),
    "upmc-2019-revised": (532.75, 582.24, {"62560PA": 230.73}, 1, 204),
    "khpe-2024": (586.42, 592.38, {"33871PA0040002": 463.91, "33871PA0120004": 218.92}, 15, 0),
}
# Inputs are printed to three decimals, which moves a result by up to this share.
ROUNDING = 0.0015


@pytest.mark.parametrize("sample", PRINTED)
def test_recomputation_gives_the_printed_figures(sample):
    index_rate, market_adjusted, calibrated, plans, rates = PRINTED[sample]
    result = report(analysis_of(sample))
    summary = result["summary"]
    assert summary["index_rate"] == pytest.approx(index_rate, rel=ROUNDING)
    assert summary["market_adjusted_index_rate"] == pytest.approx(market_adjusted, rel=ROUNDING)
    assert (summary["plans"], summary["rates"]) == (plans, rates)
    for prefix, rate in calibrated.items():
        (plan,) = [plan for plan in result["plans"] if plan["id"].startswith(prefix)]
        assert plan["calibrated_rate"] == pytest.approx(rate, rel=ROUNDING)


# Every arithmetic and tie finding, by rule and disputed cell. Each was checked against the filing.
TABLE_2B = {("arithmetic", "F36"), ("tie.experience", "F36"), ("tie.experience", "D36")}
DIFFERENCES = {
    "khpc-2020": {("tie.plans", "B12"), ("tie.revenue", "C63"), ("tie.trend-weights", "G47")},
    "khpe-2024": {("tie.experience", "E17")},
    "upmc-2019-revised": TABLE_2B,
    "upmc-2019-initial": TABLE_2B
    | {("tie.index-rate", "V32"), ("tie.index-rate", "V43")}
    | {("tie.consumer-factors", "D13"), ("tie.trend-weights", "G48")},
}


@pytest.mark.parametrize("sample", DIFFERENCES)
def test_a_sample_raises_its_own_differences_and_no_others(sample):
    found = differences_of(analysis_of(sample))
    assert sorted((f.rule, f.cells[0].cell) for f in found) == sorted(DIFFERENCES[sample])


@pytest.mark.parametrize(
    ("sample", "rule", "amounts"),
    [
        ("khpc-2020", "tie.revenue", [(500.91, 462.28)]),
        ("khpe-2024", "tie.experience", [(-11_854_208.37, -22_568_296)]),
        ("upmc-2019-initial", "tie.index-rate", [(534.20, 531.84), (424.98, 423.24)]),
        ("upmc-2019-revised", "arithmetic", [(128_320_568.17, 161_158_154)]),
    ],
)
def test_findings_give_the_filed_and_the_expected_amount(sample, rule, amounts):
    found = [(f.filed, f.expected) for f in findings_of(analysis_of(sample), rule)]
    assert found == [pytest.approx(pair, abs=0.005) for pair in amounts]


@pytest.mark.parametrize(
    ("sample", "change"), [("upmc-2019-initial", 0.1173), ("upmc-2019-revised", 0.1212)]
)
def test_the_filed_change_is_as_fine_as_the_cover_letter_gives_it(sample, change):
    result = report(analysis_of(sample))
    assert result["filed"]["average_rate_change"] == change
    assert [plan["filed_rate_change"] for plan in result["plans"]] == [change]


@pytest.mark.parametrize("sample", PRINTED)
def test_a_finished_review_frees_its_rates_without_the_cycle_collector(sample):
    with collector_paused():
        bundle = weakref.ref(analyse(analysis_of(sample).bundle.documents).bundle)
        assert bundle() is None
