import pytest

from ratecalc.methods import TooThin
from ratecalc.methods.credibility import credibility
from ratecalc.methods.factors import age_calibration, calibration, induced_demand, normalize


@pytest.mark.parametrize(("months", "expected"), [(22_568, 0.61), (0, 0), (90_000, 1)])
def test_credibility(months, expected):
    assert credibility(months, 60_000) == pytest.approx(expected, abs=0.005)


def test_calibration():
    assert round(age_calibration(1.604, 1.003), 3) == 1.599
    assert round(calibration({6: 1.0, 7: 1.07, 9: 1.01}, {6: 513, 7: 684, 9: 179}), 3) == 1.036
    assert round(calibration({"no": 1, "yes": 1.025}, {"no": 130_935, "yes": 11_897}), 3) == 1.002


def test_normalization():
    factors = normalize({"broad": 1.1, "narrow": 1.0}, {"broad": 195, "narrow": 805})
    assert factors == pytest.approx({"broad": 1.079, "narrow": 0.981}, abs=5e-4)


def test_nothing_is_averaged_over_no_lives():
    with pytest.raises(TooThin):
        normalize({"broad": 1.1}, {})


def test_induced_demand():
    assert induced_demand(0.7) == pytest.approx(1.03)
    assert induced_demand(0.75, csr_factor=1.2) == pytest.approx(1.15)
