"""Opens an opinion as a what-if."""

from ratecalc.estimates.opinion import Opinion
from ratecalc.what_if.scenario import WhatIf


def lever_values(opinion: Opinion, what_if: WhatIf) -> dict[str, float]:
    """Overrides for `what_if.run`. Empty where our value moves no plan's calibrated rate."""
    levers = ((what_if.lever_of(key), value) for key, value in opinion.overrides.items())
    return {lever.id: value for lever, value in levers if lever}
