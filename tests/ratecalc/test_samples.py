"""The headline figures of the sample filings, as their issuers printed them."""

import pytest

from ratecalc.report import report
from tests.support.filings import analysis_of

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
