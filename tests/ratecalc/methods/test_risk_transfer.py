import random

import pytest

from ratecalc.generator import Market
from ratecalc.generator.membership import Membership
from ratecalc.methods.risk_transfer import (
    METAL_AV,
    METAL_DEMAND,
    Pool,
    Segment,
    market_transfers,
    transfer,
)


@pytest.mark.parametrize("seed", range(5))
def test_each_pools_transfers_sum_to_zero(seed):
    draw = random.Random(seed).uniform
    market = [
        Segment(
            draw(10, 1e5),
            *(draw(0.3, 3), draw(0.57, 0.9), draw(1, 2.2), draw(1, 1.15), draw(0.9, 1.1)),
            catastrophic=number % 10 == 0,
        )
        for number in range(200)
    ]
    transfers = market_transfers(market, [draw(200, 900) for _ in market], 2024)
    assert max(map(abs, transfers)) > 100
    for pool in (True, False):
        pairs = zip(market, transfers, strict=True)
        total = sum(s.member_months * amount for s, amount in pairs if s.catastrophic == pool)
        assert total == pytest.approx(0, abs=0.01)


def test_a_generated_markets_issuers_pay_one_another():
    owners, segments = [], []
    for issuer in Market(issuers=6).issuers:
        members = Membership.of(issuer, 2024)
        ages = members.age_calibration(2024)
        for design, areas in members.lives.items():
            av, demand = METAL_AV[design.metal], METAL_DEMAND[design.metal]
            for area, lives in areas.items():
                owners.append(issuer)
                factors = issuer.risk * av * ages, av, ages, demand, 0.95 + area / 100
                segments.append(Segment(12 * lives, *factors, design.metal == "Catastrophic"))
    transfers = market_transfers(segments, [500 * s.without_risk for s in segments], 2024)
    received = dict.fromkeys(owners, 0.0)
    for issuer, segment, amount in zip(owners, segments, transfers, strict=True):
        received[issuer] += segment.member_months * amount
    healthiest, *_, sickest = sorted(received, key=lambda issuer: issuer.risk)
    assert received[healthiest] < -1e5 < 1e5 < received[sickest]
    assert sum(received.values()) == pytest.approx(0, abs=0.01)


@pytest.mark.parametrize(("year", "expected"), [(2017, 100), (2018, 86)])
def test_a_plan_a_fifth_sicker_than_it_may_rate_for_receives(year, expected):
    plan = Segment(1, risk_score=1.8, av=0.7, rating_factor=2, induced_demand=1, geographic_cost=1)
    assert transfer(plan, Pool(500, 1.5, 1.4), year) == pytest.approx(expected)
