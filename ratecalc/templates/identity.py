"""The facts by which each document says whose filing it is."""

from collections import defaultdict
from typing import Literal, get_args

from ratecalc.core.fields import Field
from ratecalc.core.units import DATE, TEXT

Fact = Literal[
    "issuer_id",
    "carrier",
    "state",
    "market",
    "effective_date",
    "expiration_date",
    "experience_start",
    "experience_end",
    "serff_number",
]
FACTS: tuple[Fact, ...] = get_args(Fact)
STATING: dict[Fact, list[Field]] = defaultdict(list)
FACT_OF: dict[Field, Fact] = {}


def identity(fact: Fact, label: str, *spelled: str) -> Field:
    """A field that states this fact; `tie.identity` compares all that do."""
    is_date = fact.endswith(("_date", "_start", "_end"))
    field = Field(label, DATE if is_date else TEXT, spelled=spelled)
    STATING[fact].append(field)
    FACT_OF[field] = fact
    return field
