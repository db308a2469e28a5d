"""Values as JSON holds them."""

from datetime import date
from typing import Any

from ratecalc.core.units import Value

Json = dict[str, Any]


def plain(value: Value | None) -> float | str | None:
    """A value as JSON holds it, without the noise of binary fractions."""
    if isinstance(value, date):
        return value.isoformat()
    return float(f"{value:.12g}") if isinstance(value, float) else value
