"""The Department's settings that an analysis runs under, and is stored with."""

from dataclasses import asdict, dataclass
from typing import Any


@dataclass(frozen=True)
class Parameters:
    tie_tolerance: float = 0.001
    """Two documents agree within rounding or this share, whichever is wider."""
    age_rate_tolerance: float = 0.05
    """Dollars, between ages of one rates table: issuers round at different steps."""

    def to_json(self) -> dict[str, Any]:
        return asdict(self)
