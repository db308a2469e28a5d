"""Student's t distribution. SciPy is too large a dependency for one quantile."""

from functools import cache
from math import cos, pi, sin, sqrt, tan


@cache
def critical_value(confidence: float, degrees: int) -> float:
    """The t for which -t to t holds this share of the distribution."""
    low, high = 0.0, pi / 2
    for _ in range(60):
        angle = (low + high) / 2
        low, high = (angle, high) if _central(angle, degrees) < confidence else (low, angle)
    return sqrt(degrees) * tan(angle)


def _central(angle: float, degrees: int) -> float:
    """P(|T| < sqrt(degrees) x tan(angle)), which is a finite series for whole degrees."""
    odd = degrees % 2
    term, series = cos(angle) ** odd, 0.0
    for power in range(odd, degrees - 1, 2):
        series += term
        term *= cos(angle) ** 2 * (power + 1) / (power + 2)
    return 2 / pi * (angle + sin(angle) * series) if odd else sin(angle) * series
