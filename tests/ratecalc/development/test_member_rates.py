"""Every premium, developed from the exhibits alone and from the URRT alone."""

import pytest

from ratecalc.development.bundle import Bundle
from ratecalc.development.member_rates import EXHIBITS, URRT, member_rates
from ratecalc.reading import kinds
from ratecalc.templates.pa_development import T5, T5A
from ratecalc.templates.pa_plans import T10
from tests.support.engine.edits import edited, put, remove, restate, without
from tests.support.engine.filings import analysis_of
from tests.support.engine.rule_cases import BRONZE, KHPC, UPMC
from tests.support.files.folders import OUTSIDE, needs_outside

PREMIUM = ["plan", "area", "quarter", "age"]
# Recomputed from inputs that are printed to three decimals.
ROUNDING = 0.0015
SMALL_GROUP = (restate("market", "Small Group"),)


def developed(sample, basis, *edits):
    other = kinds.URRT if basis is EXHIBITS else kinds.PA_EXHIBITS
    bundle = Bundle(edited(sample, *edits, without(other)))
    return member_rates(bundle.development, basis, bundle.identity.plan_year).set_index(PREMIUM)


def filed(sample):
    return analysis_of(sample).bundle.rates.frame.set_index(PREMIUM)


@pytest.mark.parametrize("sample", [KHPC, UPMC])
def test_the_exhibits_give_every_filed_premium(sample):
    ours, theirs = developed(sample, EXHIBITS), filed(sample)
    assert set(ours.index) == set(theirs.index)
    for column in ("non_tobacco", "tobacco"):
        assert (ours[column] / theirs[column] - 1).abs().max(skipna=False) < ROUNDING


def test_premiums_are_rounded_once_at_the_end():
    # With Table 10's calibrated rates as the inputs, only the shaved cents at age 64 differ.
    ours, theirs = developed(KHPC, EXHIBITS, remove(T10.pure_premium, T10.pricing_av)), filed(KHPC)
    gaps = (ours - theirs[["non_tobacco", "tobacco"]]).abs().to_numpy()
    assert ((gaps == 0).sum(), gaps.size, gaps.max()) == (607, 612, 1)


def test_the_urrt_gives_the_premiums_by_the_federal_curve_and_no_tobacco_rates():
    ours, theirs = developed(KHPC, URRT), filed(KHPC)
    assert set(ours.index) == set(theirs.index)
    assert (ours["non_tobacco"] / theirs["non_tobacco"] - 1).abs().max() < ROUNDING
    assert ours["tobacco"].isna().all()


def at_21_by_quarter(rates):
    return rates["non_tobacco"].xs((BRONZE, 7, "21"), level=["plan", "area", "age"]).to_dict()


def test_small_group_rates_rise_each_quarter_by_the_annual_trend():
    rates = at_21_by_quarter(developed(KHPC, EXHIBITS, *SMALL_GROUP))
    expected = {f"Q{n + 1}": 31926 * 1.0788 ** (n / 4) for n in range(4)}
    assert rates == pytest.approx(expected, rel=ROUNDING)
    assert rates["Q4"] / rates["Q1"] == pytest.approx(1.0788**0.75, rel=5e-5)


def test_a_development_on_the_whole_years_index_rate_gives_the_same_quarters():
    # Renewals spread evenly: the pool is the mean of 436.86, 445.22, 453.75 and 462.43.
    on_the_pool = (
        *(put(T5A.renewing.key(f"Q{n}"), 1000) for n in range(1, 5)),
        remove(T5A.rate_factor, T5A.pool_allowed, T5A.pool_factor),
        put(T5.small_group_allowed_ehb.key(), 449.565),
        put(T5.paid.key(), 316.49),
    )
    no_transfer = put(T5.risk_adjustment.key(), 0)
    pooled = developed(KHPC, EXHIBITS, *SMALL_GROUP, *on_the_pool, no_transfer)
    first = developed(KHPC, EXHIBITS, *SMALL_GROUP, no_transfer)
    assert at_21_by_quarter(pooled) == pytest.approx(at_21_by_quarter(first), abs=1)


@needs_outside
def test_a_small_group_urrt_alone_gives_its_first_quarter():
    folder = OUTSIDE / "ga-2024-sg-uhc-of-rv"
    ours, theirs = developed(folder, URRT), filed(folder)
    assert set(ours.index.get_level_values("quarter")) == {"Q1"}
    gaps = (ours["non_tobacco"] / theirs["non_tobacco"] - 1).dropna().abs()
    assert len(gaps) == len(theirs) / 4
    assert gaps.max() < ROUNDING
