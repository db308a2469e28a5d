"""What a measure is: a definition, and the ways in which the documents give it."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from ratecalc.core.doubts import InDoubt
from ratecalc.core.keys import Key
from ratecalc.core.units import Unit
from ratecalc.development.graph import Development
from ratecalc.measures.filed import Filed
from ratecalc.measures.stated import Stated, first_stated
from ratecalc.methods import TooThin

Derivation = Key | Callable[[Filed], Stated | None]
"""A cell, or a calculation, which gives its value under the key of the figure that explains it."""


@dataclass(frozen=True, eq=False)
class Measure:
    name: str
    label: str
    unit: Unit
    definition: str
    sources: tuple[Derivation, ...]
    """The first that the filing has the figures for: the PA exhibits, else the URRT."""

    def stated(self, development: Development) -> Stated | None:
        answers = development.figures.answers
        if self not in answers:
            is_guarded = development.guarded is development
            answers[self] = self._first(development) if is_guarded else self._as_read(development)
        stated: Stated | None = answers[self]
        return stated

    def _first(self, development: Development) -> Stated | None:
        found = (_from(source, Filed(development)) for source in self.sources)
        return next(filter(None, found), None)

    def _as_read(self, development: Development) -> Stated | None:
        """None rather than a value that leaves out something which was not understood.

        The figure that a document states outright leaves nothing out.
        """
        try:
            return self._first(development.as_read)
        except InDoubt:
            outright = (each for each in self.sources if isinstance(each, Key))
            figures = (key for key in outright if key in development.figures.numbers)
            return next((_from(key, Filed(development)) for key in figures), None)

    def of(self, development: Development) -> float | None:
        stated = self.stated(development)
        return stated.value if stated else None


def _from(source: Derivation, filed: Filed) -> Stated | None:
    try:
        stated = first_stated(filed, source) if isinstance(source, Key) else source(filed)
    except (TooThin, ArithmeticError, ValueError):
        return None
    return stated if stated and math.isfinite(stated.value) else None
