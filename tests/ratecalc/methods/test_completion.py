import chainladder
import numpy as np
import pandas as pd
import pytest

from ratecalc.methods import TooThin
from ratecalc.methods.completion import Completed, chain_ladder, link_ratios, project_incomplete

pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning", "ignore::DeprecationWarning")


def rows_of(triangle):
    return [list(row[~np.isnan(row)]) for row in triangle.set_backend("numpy").values[0, 0]]


def monthly(seed, months=18):
    random, start = np.random.default_rng(seed), pd.Period("2017-01", "M")
    payments = [
        ((start + at).to_timestamp(), (start + at + lag).to_timestamp(), 1e6 * 0.55**lag * noise)
        for at in range(months)
        for lag, noise in enumerate(random.lognormal(0, 0.3, months - at))
    ]
    frame = pd.DataFrame(payments, columns=["incurred", "month", "paid"])
    return chainladder.Triangle(
        frame, origin="incurred", development="month", columns="paid", cumulative=False
    ).incr_to_cum()


def assert_agrees(triangle, average, window):
    pattern = chainladder.Development(average=average, n_periods=window or -1)
    model = chainladder.Chainladder().fit(pattern.fit_transform(triangle))
    ultimate = model.ultimate_.values.ravel()
    ours = chain_ladder(rows_of(triangle), average, window)
    assert [month.ultimate for month in ours] == pytest.approx(ultimate)
    latest = triangle.latest_diagonal.values.ravel()
    assert [month.completion for month in ours] == pytest.approx(latest / ultimate)
    return sum(month.ultimate for month in ours)


def test_the_raa_triangle():
    assert round(assert_agrees(chainladder.load_sample("raa"), "volume", None)) == 213_122


@pytest.mark.parametrize(
    ("seed", "average", "window"),
    [(1, "volume", None), (2, "volume", 6), (3, "simple", None), (4, "simple", 3)],
)
def test_monthly_triangles_agree_with_chainladder(seed, average, window):
    assert_agrees(monthly(seed), average, window)


@pytest.mark.parametrize(
    ("average", "expected"),
    [("volume", 6.5), ("simple", 5), ("geometric", 4), ("harmonic", 3.2)],
)
def test_averages_of_ratios_2_and_8(average, expected):
    assert link_ratios([[100, 200], [300, 2400], [50]], average) == pytest.approx([expected])


def test_a_lag_with_no_claims_gives_no_number():
    with pytest.raises(TooThin, match="lag 0 and lag 1"):
        link_ratios([[0, 10], [5]])


MONTHS = [Completed(1000, 1, 1000), Completed(1600, 0.8, 2000), Completed(10, 0.1, 100)]


def test_incomplete_months_are_projected_from_recent_pmpm():
    assert project_incomplete(MONTHS, [10, 10, 20]) == [*MONTHS[:2], Completed(10, 0.1, 3000, True)]


def test_projection_needs_members():
    with pytest.raises(TooThin, match="needs their members"):
        project_incomplete(MONTHS, [10, 10, 0])
