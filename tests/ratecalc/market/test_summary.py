"""Expected values are those of the Rate Change Summaries that the issuers published."""

import pytest

from ratecalc.core.figures import Figures
from ratecalc.development.bundle import Bundle
from ratecalc.development.graph import Development
from ratecalc.estimates.evidence import Evidence
from ratecalc.market.profile import Profile, profile
from ratecalc.market.summary import RateSummary, rate_summary
from ratecalc.parameters import Parameters
from tests.support.engine.filings import analysis_of, readings_of

PUBLISHED = {
    "khpc-2020": (
        [-0.080, -0.122, -0.071, 0.0788],
        (1376, [6, 7, 9], 2018, 9_121_335, 5_676_229),
        [0.8373, 0.1092, 0.0335, 0.02],
    ),
    "upmc-2019-revised": (
        [0.1212, 0.1212, 0.1212, 0.072],
        (3, [1, 2, 4, 5], 2017, 3_923, 631),
        [0.8319, 0.1439, 0.0042, 0.02],
    ),
    "khpe-2024": (
        [-0.0345, -0.0621, -0.0234, 0.0878],
        (118_897, [8], 2022, 740_878_938, 621_814_027),
        [0.85, 0.11, 0.03, 0.02],
    ),
}


def evidence_of(bundle):
    return Evidence(bundle.development, Parameters(), bundle.identity.plan_year)


@pytest.mark.parametrize("sample", PUBLISHED)
def test_the_summary_is_the_one_that_the_issuer_published(sample):
    evidence = evidence_of(analysis_of(sample).bundle)
    s = rate_summary(evidence, profile(evidence), [])
    changes, facts, shares = PUBLISHED[sample]
    assert [s.change, s.lowest_change, s.highest_change, s.trend] == pytest.approx(
        changes, abs=5e-4
    )
    assert (s.people, s.areas, s.past_year, round(s.past_premium), round(s.past_claims)) == facts
    assert [s.claims_share, s.admin_share, s.taxes_share, s.profit_share] == pytest.approx(shares)


@pytest.mark.parametrize("sample", ["khpc-2020", "upmc-2019-revised"])
def test_the_urrt_alone_gives_the_profile_that_the_exhibits_give(sample):
    federal = Bundle([reading for reading in readings_of(sample) if reading.kind == "urrt"])
    alone, whole = profile(evidence_of(federal)), profile(evidence_of(analysis_of(sample).bundle))
    assert alone.risk_adjustment == pytest.approx(whole.risk_adjustment, abs=0.01)
    for name in ("trend", "morbidity", "admin", "profit"):
        assert getattr(alone, name) == pytest.approx(getattr(whole, name), abs=1e-3), name


def test_risk_adjustment_on_an_allowed_basis_is_not_set_beside_paid_ones():
    assert profile(evidence_of(analysis_of("khpe-2024").bundle)).risk_adjustment is None


def test_a_filing_without_figures_has_an_empty_summary():
    evidence = Evidence(Development(Figures()), Parameters(), None)
    assert profile(evidence) == Profile()
    assert rate_summary(evidence, Profile(), []) == RateSummary()
