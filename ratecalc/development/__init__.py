"""The formula graph: recomputing, telling rounding from error, tracing causes, explaining."""

# These declare the formulas and ties, so that neither table is ever seen empty.
from ratecalc.development import formulas, ties

__all__ = ["formulas", "ties"]
