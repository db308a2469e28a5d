"""What is kept of an actuarial memorandum: whose it is, its figures, and its passages by topic."""

from dataclasses import dataclass, field
from typing import NamedTuple

from ratecalc.core.figures import Source
from ratecalc.core.units import FACTOR, PERCENT, PMPM, RATE_CHANGE, RATIO, Value

QUOTED = {
    "average_change": ("average rate change", RATE_CHANGE),
    "lowest_change": ("lowest rate change", RATE_CHANGE),
    "highest_change": ("highest rate change", RATE_CHANGE),
    "index_rate": ("index rate", PMPM),
    "market_adjusted_index_rate": ("market adjusted index rate", PMPM),
    "annual_trend": ("annual trend", PERCENT),
    "morbidity": ("morbidity factor", FACTOR),
    "demographics": ("demographic factor", FACTOR),
    "plan_design": ("plan design factor", FACTOR),
    "network": ("network factor", FACTOR),
    "other": ("“other” factor", FACTOR),
    "paid_to_allowed": ("paid-to-allowed ratio", FACTOR),
    "admin": ("administrative expense", PERCENT),
    "taxes": ("taxes and fees", PERCENT),
    "profit": ("profit", PERCENT),
    "retention": ("total retention", PERCENT),
    "federal_mlr": ("projected MLR", RATIO),
}
"""The figures that are read, each with its name in a sentence and its unit."""


class MemoStatement(NamedTuple):
    name: str
    """One of QUOTED, or issuer_id, carrier, market, plan_year or effective_date."""
    value: Value
    source: Source
    sentence: str = ""
    precision: float = 0.0


class MemoPassage(NamedTuple):
    source: Source
    text: str


@dataclass
class Memorandum:
    """One file may hold several: the state's and the federal, the initial and the revised."""

    version: str
    statements: list[MemoStatement] = field(default_factory=list)
    passages: dict[str, MemoPassage] = field(default_factory=dict)
    """By topic."""

    def stating(self, name: str) -> list[MemoStatement]:
        return [each for each in self.statements if each.name == name]
