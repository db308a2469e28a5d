"""Workbooks that issuers wrote in Excel, against results that were worked out elsewhere."""

import json

import pytest

from ratecalc.report import report
from tests.support.engine.filings import analysis_of, differences_of, findings_of
from tests.support.files.folders import OUTSIDE, needs_outside

pytestmark = needs_outside

DIFFERENCES = {
    "ga-2024-ind-aetna": [],
    "ga-2024-ind-alliant": [],
    "ga-2024-ind-bcbs": ["tie.consumer-factors", "tie.rates"],
    "ga-2024-ind-cigna": ["tie.experience", "tie.rates"],
    "ga-2024-sg-kp": ["tie.experience"],
    "ga-2024-sg-uhc-of-rv": ["tie.rates"],
    "co-2018-ind-cigna": [],
    # Its plans average $468.98, which is 1.2% over its gross premium.
    "co-2018-ind-kaiser": ["tie.revenue"],
}


def only(folder, rule):
    (finding,) = findings_of(analysis_of(OUTSIDE / folder), rule)
    return finding


@pytest.mark.parametrize("folder", [name for name in DIFFERENCES if name.startswith("ga-")])
def test_recomputation_gives_the_known_results(folder):
    expected = json.loads((OUTSIDE / "expected.json").read_text())[folder]
    result = report(analysis_of(OUTSIDE / folder))
    rates = {plan["id"]: plan["calibrated_rate"] for plan in result["plans"]}
    calibrated = expected.pop("calibrated_rate")
    assert {name: result["summary"][name] for name in expected} == expected
    assert {plan: rates[plan] for plan in calibrated} == calibrated


@pytest.mark.parametrize(("issuer", "premium"), [("cigna", 480.27), ("kaiser", 463.27)])
def test_the_older_layout_gives_the_gross_premium(issuer, premium):
    result = report(analysis_of(OUTSIDE / f"co-2018-ind-{issuer}"))
    assert result["summary"]["gross_premium"] == premium


@pytest.mark.parametrize("folder", DIFFERENCES)
def test_only_real_differences_are_raised(folder):
    analysis = analysis_of(OUTSIDE / folder)
    assert report(analysis)["rules"]["arithmetic"] == "passed"
    assert sorted(finding.rule for finding in differences_of(analysis)) == DIFFERENCES[folder]


@pytest.mark.parametrize(
    ("folder", "gap", "within"), [("ga-2024-sg-kp", 5.28e6, 5e3), ("ga-2024-ind-cigna", 297_732, 1)]
)
def test_the_two_worksheets_disagree(folder, gap, within):
    finding = only(folder, "tie.experience")
    assert abs(finding.filed - finding.expected) == pytest.approx(gap, abs=within)


@pytest.mark.parametrize(
    ("folder", "least", "most"),
    [
        ("ga-2024-ind-bcbs", 0.04, 0.12),
        ("ga-2024-ind-cigna", 0.0036, 0.0038),
        ("ga-2024-sg-uhc-of-rv", -0.0012, -0.0011),
    ],
)
def test_the_effect_of_rates_that_miss_the_urrt_is_their_gap(folder, least, most):
    assert least < only(folder, "tie.rates").effect < most


def test_later_quarters_are_not_run_without_their_factors():
    gaps = report(analysis_of(OUTSIDE / "ga-2024-sg-uhc-of-rv"))["not_run"]
    (reason,) = [gap["reason"] for gap in gaps if gap["rule"] == "tie.rates"]
    assert "Q2, Q3 and Q4" in reason


def test_area_factors_that_differ_by_plan_are_one_finding_about_the_rates():
    finding = only("ga-2024-ind-bcbs", "tie.consumer-factors")
    assert (finding.cause, finding.key) == ("area factors by plan", None)
    assert finding.cells[0].file == "rates.xls"
    assert "13 plans" in finding.message
