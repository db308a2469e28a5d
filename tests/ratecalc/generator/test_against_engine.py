"""The generator and the engine develop the same rates, each by its own arithmetic."""

from datetime import date

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from ratecalc.analysis import analyse
from ratecalc.development.bundle import Bundle
from ratecalc.development.member_rates import EXHIBITS, member_rates
from ratecalc.development.prior import PriorFiling
from ratecalc.generator import Market, uploads
from ratecalc.parameters.shipped import shipped_years
from ratecalc.reading.documents import read_document
from ratecalc.report import report
from ratecalc.rules.findings import Severity
from ratecalc.templates.urrt import PlanRates
from ratecalc.templates.vocabulary import INDIVIDUAL, SMALL_GROUP

MARKETS = pytest.mark.parametrize("kind", [INDIVIDUAL, SMALL_GROUP])
# About a dozen factors are printed to three decimals, and each can move a rate by 0.05%.
ROUNDING = 0.004


def read(submission, **options):
    return [read_document(upload) for upload in uploads(submission, **options)]


def assert_recomputed(analysis, submission, tolerance):
    pricing, result = submission.pricing, report(analysis)
    summary = result["summary"]
    # The report gives rates to the cent.
    near = {"rel": tolerance, "abs": 0.0051}
    assert summary["index_rate"] == pytest.approx(pricing.index_rate, **near)
    assert summary["market_adjusted_index_rate"] == pytest.approx(pricing.market_adjusted, **near)
    assert summary["average_rate_change"] == pytest.approx(
        submission.average_change, abs=tolerance + 0.0001
    )
    assert {plan["id"]: plan["calibrated_rate"] for plan in result["plans"]} == pytest.approx(
        {plan.id: plan.calibrated for plan in pricing.plans.values()}, **near
    )
    assert analysis.bundle.rates.sets == sorted(pricing.rate_sets())


@MARKETS
@settings(max_examples=4)
@given(
    seed=st.integers(0, 10**6),
    year=st.integers(2021, shipped_years()[-1]),
    issuer=st.integers(0, 5),
    plans=st.integers(1, 4),
)
@example(seed=1, year=2025, issuer=1, plans=3).via("a plan is replaced")
@example(seed=1, year=2024, issuer=3, plans=8).via("a manual rate, and a catastrophic plan")
def test_a_consistent_filing_raises_no_error(kind, seed, year, issuer, plans):
    market = Market(seed, kind, plans=plans)
    carrier = market.issuers[issuer]
    last_year = PriorFiling.of(Bundle(read(market.filing(carrier, year - 1)[-1])))
    submission = market.filing(carrier, year)[0]

    analysis = analyse(read(submission), prior=last_year)

    assert [each.message for each in analysis.findings if each.severity is Severity.ERROR] == []
    # Where a plan is replaced, the URRT's average fairly differs enough to be questioned.
    asked = {each.rule for each in analysis.findings if each.rule.startswith(("tie.", "docs."))}
    assert asked <= {"tie.rate-change"}
    assert {each.rule for each in analysis.outcomes if not each.ran} <= {"review.actual-to-priced"}
    assert [d.file for d in analysis.bundle.documents if d.error or d.not_understood] == []
    assert_recomputed(analysis, submission, ROUNDING)


@pytest.mark.parametrize(("year", "version"), [(2026, "6.0"), (2028, "8.2"), (2060, "8.2")])
def test_a_later_year_has_the_newest_layout(year, version):
    market = Market(issuers=1, plans=3)
    submission = market.filings(year)[0][-1]
    analysis = analyse(read(submission))
    urrt = analysis.bundle.documents[0]
    assert (urrt.version, urrt.not_understood, analysis.has_errors) == (version, [], False)
    loads = {
        analysis.bundle.figures.number(PlanRates.csr_load.key(plan.id))
        for plan in analysis.bundle.plans
    }
    assert loads == ({1, 1.22} if version == "8.2" else {None})
    assert_recomputed(analysis, submission, ROUNDING)


@pytest.mark.parametrize("quarter", [2, 3, 4])
def test_a_mid_year_filing_raises_no_error_against_last_years(quarter):
    market = Market(market=SMALL_GROUP, issuers=1, plans=2)
    last_year = PriorFiling.of(Bundle(read(market.filings(2027)[0][-1])))
    submission = market.filings(2028, quarter)[0][-1]
    analysis = analyse(read(submission), prior=last_year)
    assert [f.message for f in analysis.findings if f.rule.startswith(("tie.", "docs."))] == []
    assert not analysis.has_errors
    assert next(each.ran for each in analysis.outcomes if each.rule == "tie.prior-year")
    starts = sorted({each.effective for each in analysis.bundle.rates.sets})
    assert starts == [date(2028, month, 1) for month in (4, 7, 10)][quarter - 2 :]
    assert analysis.bundle.identity.effective_date == starts[0]
    assert_recomputed(analysis, submission, ROUNDING)


@MARKETS
@pytest.mark.parametrize(("issuer", "year"), [(1, 2025), (3, 2020)])
def test_without_rounding_the_two_agree_to_the_cent(kind, issuer, year):
    market = Market(2, kind)
    submission = market.filing(market.issuers[issuer], year)[-1]
    analysis = analyse(read(submission, rounded=False))
    assert not analysis.has_errors
    assert_recomputed(analysis, submission, 1e-9)

    filed = analysis.bundle.rates.frame
    recomputed = member_rates(analysis.bundle.development, EXHIBITS, year)
    both = filed.merge(recomputed, on=["plan", "area", "quarter", "age"])
    assert len(both) == len(filed)
    for rate in ("non_tobacco", "tobacco"):
        differences = (both[f"{rate}_y"] - both[f"{rate}_x"]).fillna(0)
        oldest = both["age"] == "64 and over"
        assert set(differences[~oldest]) == {0}
        # The generator shaves a cent where rounding would pass 3:1.
        assert set(differences[oldest]) <= {0, 1}
