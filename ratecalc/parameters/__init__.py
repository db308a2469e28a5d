"""The law by plan year, and the Department's settings: what an analysis runs under."""

from ratecalc.parameters.catalogue import DEFINITIONS
from ratecalc.parameters.definition import Definition, InvalidValue, Scope
from ratecalc.parameters.parameters import Parameters
from ratecalc.parameters.shipped import shipped_years
from ratecalc.parameters.values import HOME_STATE, Override, Setting

__all__ = [
    "DEFINITIONS",
    "HOME_STATE",
    "Definition",
    "InvalidValue",
    "Override",
    "Parameters",
    "Scope",
    "Setting",
    "shipped_years",
]
