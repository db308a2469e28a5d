import re
from decimal import ROUND_HALF_UP, Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ratecalc.core.rounding import decimal, half_away, percent
from ratecalc.core.units import COARSE_RATE_CHANGE, DOLLARS, PMPM
from tests.support.files.folders import ROOT


@pytest.mark.parametrize(
    ("shown", "expected"),
    [
        (COARSE_RATE_CHANGE.show(0.1435), "14.4%"),
        (COARSE_RATE_CHANGE.show(-0.1435), "-14.4%"),
        (percent(1.1435 - 1, 1, signed=True), "+14.4%"),
        (percent(0.14349, 1), "14.3%"),
        (PMPM.show(2.675), "$2.68"),
        (DOLLARS.show(621_234_566.5), "$621,234,567"),
        (decimal(-0.0004, 3), "0.000"),
    ],
)
def test_a_half_goes_away_from_zero(shown, expected):
    assert shown == expected


@given(st.integers(-(10**11), 10**11), st.integers(0, 4))
def test_it_agrees_with_decimal_arithmetic(digits, decimals):
    typed = Decimal(digits * 5).scaleb(-decimals - 1)
    exact = typed.quantize(Decimal(1).scaleb(-decimals), ROUND_HALF_UP)
    assert half_away(float(typed), decimals) == float(exact)


def test_no_percentage_is_rounded_by_pythons_own_format():
    """It rounds the binary value, so that 14.35% shows as 14.3%."""
    offenders = [
        str(path.relative_to(ROOT))
        for package in ("ratecalc", "filings", "reviews", "ratedesk")
        for path in (ROOT / package).rglob("*.py")
        # The generator writes as an issuer might.
        if "generator" not in path.parts and re.search(r":[+,]*\.\d%\}", path.read_text())
    ]
    assert offenders == []
