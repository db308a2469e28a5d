"""Limited-fluctuation credibility."""

from math import sqrt


def credibility(member_months: float, standard: float) -> float:
    """The square-root rule. `standard` is the member months that earn full credibility."""
    return min(1.0, sqrt(max(member_months, 0) / standard))
