import pytest

from ratecalc.market.benchmark import second_lowest
from ratecalc.market.peers import MEASURES, Spread
from ratecalc.market.profile import Profile
from ratecalc.market.totals import Balance, average_change, premium_saved

TREND = next(measure for measure in MEASURES if measure.name == "trend")


@pytest.mark.parametrize(
    ("trends", "marks"),
    [
        ([0.06, 0.065, 0.07, 0.12, None], ["", "", "", "High", ""]),
        ([0.01, 0.065, 0.07, 0.072], ["Low", "", "", ""]),
        ([0.06, 0.06, 0.06, 0.08], ["", "", "", ""]),
        ([0.02, 0.05, 0.09, 0.14], ["", "", "", ""]),
        ([0.06, 0.06, 0.2], ["", "", ""]),
    ],
)
def test_an_outlier_is_far_from_enough_peers_that_agree(trends, marks):
    spread = Spread(TREND, [Profile(trend=trend) for trend in trends])
    assert [spread.mark(trend) for trend in trends] == marks


def test_equal_values_share_a_rank():
    spread = Spread(TREND, [Profile(trend=trend) for trend in (0.05, 0.07, 0.07, 0.09)])
    assert [spread.rank(value) for value in spread.values] == [4, 2, 2, 1]


def test_the_average_is_weighted_by_lives_and_leaves_out_a_new_issuer():
    assert average_change([(0.10, 100), (0.02, 300), (None, 500)]) == pytest.approx(0.04)
    assert average_change([(0.10, 0)]) is None


def test_the_saving_is_on_the_approved_members():
    # Last year's $500 became $525, not $550, for 1,200 member months.
    approved = Profile(rate_change=0.05, premium=525, member_months=1_200)
    assert premium_saved(0.10, approved) == pytest.approx(25 * 1_200)
    assert premium_saved(None, approved) is None


def test_the_balance_counts_only_the_premium_of_those_that_state_a_transfer():
    def issuer(transfer, months):
        return Profile(risk_adjustment=transfer, premium=500, member_months=months)

    balance = Balance.of([issuer(30, 100), issuer(-20, 300), issuer(None, 9_000)])
    assert (balance.net, balance.share, balance.near_zero) == (-3_000, -0.015, False)


@pytest.mark.parametrize(
    ("premiums", "benchmark"), [([5, 3, 4], 4), ([3, 3, 4], 3), ([7], 7), ([], None)]
)
def test_the_second_lowest(premiums, benchmark):
    assert second_lowest(premiums) == benchmark
