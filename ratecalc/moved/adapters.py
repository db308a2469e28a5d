"""Released functions that the engine no longer calls, with the signatures that they had."""


def added_revenue(rate_change: float, calibration: float, member_months: float) -> float:
    """`rate_change` is in dollars of the calibrated rate."""
    return rate_change * calibration * member_months
