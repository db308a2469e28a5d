import pytest

from ratecalc.methods.mlr import credibility_adjustment, federal_mlr

UPMC = {
    "claims": 11_641.42,
    "risk_adjustment": -1_078.92,
    "quality": 495.00,
    "premium": 15_293.05,
    "taxes": 64.22,
}


def test_upmc_is_not_credible():
    mlr = federal_mlr(**UPMC, life_years=3)
    assert (round(mlr.adjusted, 3), mlr.credible) == (0.868, False)


def test_the_adjustment_is_added():
    assert round(federal_mlr(**UPMC, life_years=5_000).adjusted, 3) == 0.905


@pytest.mark.parametrize(
    ("life_years", "deductible", "expected"),
    [
        (999, 0, None),
        (1_000, 0, 0.083),
        (1_750, 2_499, 0.0675),
        (62_500, 0, 0.006),
        (75_000, 5_000, 0),
        (200_000, 0, 0),
        (10_000, 2_500, 0.026 * 1.164),
        (10_000, 3_750, 0.026 * 1.283),
        (10_000, 12_000, 0.026 * 1.736),
    ],
)
def test_credibility_adjustment(life_years, deductible, expected):
    assert credibility_adjustment(life_years, deductible) == pytest.approx(expected)
