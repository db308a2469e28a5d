"""What the law, review and docs rules raise on real filings: each finding was checked as true."""

import pytest

from tests.support.engine.filings import analysis_of, findings_of
from tests.support.files.folders import OUTSIDE, needs_outside

# By rule and disputed cell. The Department questioned UPMC's trend, as the second opinion does.
UPMC = """review.components:D92 review.manual-rate:D36 review.retention:C49 review.retention:C52
    review.retention:C59 review.risk-adjustment:C31 review.second-opinion:F51"""
RAISED = {
    "khpc-2020": """law.service-area:L14 review.catastrophic:O18 review.components:F92
        review.credibility:C22 review.expanded-bronze:H19 review.geographic:N15
        review.membership:E17 review.paid-to-allowed:C28 review.rate-spread:AC19
        review.risk-adjustment:C31 review.trend:F51""",
    "khpe-2024": "docs.missing: review.credibility:F39 review.expanded-bronze:J15",
    "upmc-2019-initial": UPMC,
    "upmc-2019-revised": UPMC,
}
LAW_OUTSIDE = {
    "co-2018-ind-cigna": {"law.threshold"},
    "dc-2016-ind-kaiser": set(),
    "ga-2024-ind-aetna": set(),
    "ga-2024-ind-bcbs": {"law.threshold", "law.uniform-factors"},
    "ga-2024-sg-uhc-of-rv": set(),
}


def raised(folder, *topics):
    return [f for f in analysis_of(folder).findings if f.rule.startswith(topics)]


@pytest.mark.parametrize("sample", RAISED)
def test_samples(sample):
    found = raised(sample, "law.", "review.", "docs.")
    places = [f"{f.rule}:{f.cells[0].cell if f.cells else ''}" for f in found]
    assert sorted(places) == sorted(RAISED[sample].split())


@needs_outside
@pytest.mark.parametrize("folder", LAW_OUTSIDE)
def test_other_states_filings(folder):
    assert {f.rule for f in raised(OUTSIDE / folder, "law.", "docs.")} == LAW_OUTSIDE[folder]


@needs_outside
def test_area_factors_by_plan_are_one_cause():
    analysis = analysis_of(OUTSIDE / "ga-2024-ind-bcbs")
    (finding,) = findings_of(analysis, "law.uniform-factors")
    assert "in 13 plans" in finding.message
    assert finding.cause in {each.cause for each in findings_of(analysis, "tie.consumer-factors")}


@needs_outside
def test_a_plan_with_no_premium_and_no_change_does_not_widen_the_spread():
    (finding,) = findings_of(analysis_of(OUTSIDE / "co-2018-ind-kaiser"), "review.rate-spread")
    assert "21032CO0410026" not in finding.message
