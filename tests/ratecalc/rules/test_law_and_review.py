"""What the law, review and docs rules raise on real filings: each finding was checked as true."""

import pytest

from tests.support.filings import analysis_of, findings_of
from tests.support.folders import OUTSIDE, needs_outside

UPMC = "review.components review.manual-rate review.retention review.risk-adjustment"
RAISED = {
    "khpc-2020": "law.service-area review.catastrophic review.components review.credibility "
    "review.expanded-bronze review.geographic review.membership review.paid-to-allowed "
    "review.rate-spread review.risk-adjustment review.trend",
    "khpe-2024": "docs.missing review.credibility review.expanded-bronze",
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
    found = {f.rule for f in analysis_of(folder).findings if f.rule.startswith(topics)}
    return found - {"review.second-opinion"}  # Tested with the opinions.


@pytest.mark.parametrize("sample", RAISED)
def test_samples(sample):
    assert raised(sample, "law.", "review.", "docs.") == set(RAISED[sample].split())


@needs_outside
@pytest.mark.parametrize("folder", LAW_OUTSIDE)
def test_other_states_filings(folder):
    assert raised(OUTSIDE / folder, "law.", "docs.") == LAW_OUTSIDE[folder]


@needs_outside
def test_area_factors_by_plan_are_one_cause():
    analysis = analysis_of(OUTSIDE / "ga-2024-ind-bcbs")
    (finding,) = findings_of(analysis, "law.uniform-factors")
    assert "in 13 plans" in finding.message
    assert finding.cause in {each.cause for each in findings_of(analysis, "tie.consumer-factors")}
