"""The shares of premium that do not go to claims."""

from functools import partial

from ratecalc.core.units import PERCENT
from ratecalc.measures.measure import Measure
from ratecalc.measures.stated import load


def _share(name: str, label: str) -> Measure:
    definition = "A share of premium. The URRT's is the plans' mean over projected member months."
    return Measure(name, label, PERCENT, definition, (partial(load, name=name),))


ADMIN = _share("admin", "Administrative expenses")
TAXES = _share("taxes", "Taxes and fees")
PROFIT = _share("profit", "Profit")
