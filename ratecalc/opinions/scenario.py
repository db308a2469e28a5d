"""Opens an opinion as a what-if."""

from collections.abc import Mapping

from ratecalc.core.keys import Key
from ratecalc.estimates.opinion import Opinion
from ratecalc.what_if.scenario import WhatIf


def lever_values(opinion: Opinion, what_if: WhatIf) -> dict[str, float]:
    """Overrides for `what_if.run`. Empty where our value moves no plan's calibrated rate."""
    return on_levers(opinion.overrides, what_if)


def on_levers(figures: Mapping[Key, float], what_if: WhatIf) -> dict[str, float]:
    levers = ((what_if.lever_of(key), value) for key, value in figures.items())
    return {lever.id: value for lever, value in levers if lever}
