"""A rates table as the readers give it, without pandas, which they start too slowly with."""

from dataclasses import dataclass, field
from datetime import date


@dataclass
class RateRows:
    """Filed premiums, column by column, in cents. `rates` makes a frame of them."""

    plan: list[str] = field(default_factory=list)
    area: list[int] = field(default_factory=list)
    effective: list[date] = field(default_factory=list)
    expiration: list[date] = field(default_factory=list)
    age: list[str] = field(default_factory=list)
    non_tobacco: list[int] = field(default_factory=list)
    tobacco: list[int | None] = field(default_factory=list)
    sheet: list[str] = field(default_factory=list)
    row: list[int] = field(default_factory=list)
    column: list[int] = field(default_factory=list)
    tobacco_column: list[int] = field(default_factory=list)
