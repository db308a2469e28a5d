import random

import pytest

from ratecalc.methods.risk_transfer import Pool, Segment, market_transfers, transfer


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


@pytest.mark.parametrize(("year", "expected"), [(2017, 100), (2018, 86)])
def test_a_plan_a_fifth_sicker_than_it_may_rate_for_receives(year, expected):
    plan = Segment(1, risk_score=1.8, av=0.7, rating_factor=2, induced_demand=1, geographic_cost=1)
    assert transfer(plan, Pool(500, 1.5, 1.4), year) == pytest.approx(expected)
