"""Second opinions: the independent estimates, put to use on a reviewed filing."""

from ratecalc.estimates.estimating import second_opinions
from ratecalc.estimates.opinion import Opinion

__all__ = ["Opinion", "second_opinions"]
