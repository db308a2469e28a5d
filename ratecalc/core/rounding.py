"""Rounding for display: half away from zero, as Excel and the filers round."""

from math import copysign, floor

# 14.35% is held as 0.143499999…, and must still round up.
_BINARY_NOISE = 1e-9
_LARGEST_WITH_A_FRACTION = 2.0**52


def half_away(value: float, decimals: int = 0) -> float:
    scale = 10.0**decimals
    scaled = abs(value) * scale
    if not scaled < _LARGEST_WITH_A_FRACTION:
        return value
    whole = floor(scaled + 0.5 + min(_BINARY_NOISE + scaled * 1e-15, 0.001))
    return copysign(whole / scale, value) or 0.0


def decimal(value: float, decimals: int = 0, *, signed: bool = False) -> str:
    """'1,234.50'"""
    return format(half_away(value, decimals), f"{'+' * signed},.{decimals}f")


def percent(share: float, decimals: int = 0, *, signed: bool = False) -> str:
    """'14.4%' for 0.1435."""
    return decimal(share * 100, decimals, signed=signed) + "%"
