"""The rules, by topic. Importing this registers them."""

from ratecalc.rules import (  # noqa: F401
    arithmetic,
    consumer_factors,
    experience,
    identity,
    index_rate,
    rates,
)
from ratecalc.rules.registry import RULES

__all__ = ["RULES"]
