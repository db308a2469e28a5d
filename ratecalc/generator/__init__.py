"""A seeded, consistent and plainly fictional Pennsylvania market, as real workbooks.

It is also the independent check of the engine. So it develops its rates by plain arithmetic of
its own, and not through the engine's formulas: this is the one place where they are rightly
written a second time. It shares only data with the engine: parameters, counties and the age curve.
"""

from ratecalc.generator.files import large_filing, uploads
from ratecalc.generator.market import Market, OutOfRange
from ratecalc.generator.submission import Submission

__all__ = ["Market", "OutOfRange", "Submission", "large_filing", "uploads"]
