"""Figures that Keystone Health Plan Central and East, and UPMC, printed."""

import pytest

from ratecalc.methods import TooThin
from ratecalc.methods.areas import area_factors, loss_ratio
from ratecalc.methods.blends import blend, effective_copay
from ratecalc.methods.pricing import (
    claim_cost,
    paid_to_allowed,
    premium,
    projected_paid,
    trend_factor,
)
from ratecalc.methods.reinsurance import ReinsuranceTerms, recovery
from ratecalc.moved.adapters import added_revenue


def test_blended_tiers():
    assert round(blend([(83.90, 0.5), (79.99, 0.1), (78.60, 0.4)]), 2) == 81.39


def test_blended_copay():
    other = effective_copay(coinsurance=0.5, unit_cost=241.79)
    assert round(blend([(effective_copay(80), 0.7), (other, 0.3)]), 2) == 92.27


def test_shares_must_add_up():
    with pytest.raises(TooThin, match="add up to 60%"):
        blend([(83.90, 0.5), (79.99, 0.1)])


@pytest.mark.parametrize("rebates", [-4_779_510, 4_779_510])
def test_area_loss_ratio(rebates):
    ratio = loss_ratio(
        incurred=85_980_211, rebates=rebates, premium=132_725_772, risk_adjustment=11_948_445
    )
    assert round(ratio, 3) == 0.561


def test_area_factor():
    factors = area_factors(
        {"6": 1, "7": 1.03}, {"6": 0.880, "7": 0.985}, {"6": 0.889, "7": 0.956}, base="6"
    )
    assert factors == pytest.approx({"6": 1, "7": 1.07}, abs=0.005)


def test_paid_claims_by_coverage():
    mix = 245.63 / 247.26
    # The exhibit prints its trend factors to two decimals, so these start from trended claims.
    assert round(projected_paid(221.04, 1, mix, 1.06, capitation=11.33), 2) == 244.09
    assert projected_paid(68.78, 1, mix, 1.06, rebates=10.56) == pytest.approx(61.86, abs=0.01)
    assert round(projected_paid(1.48, trend_factor(0.03, 24), morbidity=1.06), 2) == 1.66
    assert round(paid_to_allowed([244.09, 61.86, 1.66, 0.15], 436.87), 3) == 0.704


def test_premium_from_claims():
    assert round(premium(420.78, 47.65, 0.0571), 1) == 496.8


def test_riders_do_not_vary_with_age_or_area():
    assert claim_cost(200, 1.1, 1.5, 1.2, riders=4) == pytest.approx(400)


def test_added_revenue():
    assert round(added_revenue(24.95, 1.841, 36)) == 1_654


@pytest.mark.parametrize(
    ("members", "claims", "net"),
    [(268, 15_397_898, 15_397_898), (225, 15_196_232, 14_348_116), (10, 13_393_091, 13_193_091)],
)
def test_reinsurance_below_within_and_above_the_layer(members, claims, net):
    assert claims - recovery(
        members, claims, ReinsuranceTerms(60_000, 100_000, 0.5)
    ) == pytest.approx(net)
