"""Opens an opinion as a what-if."""

from ratecalc.estimates.opinion import Opinion
from ratecalc.what_if.scenario import WhatIf


def lever_values(opinion: Opinion, what_if: WhatIf) -> dict[str, float]:
    """Overrides for `what_if.run`. Empty where our value moves no plan's calibrated rate."""
    values = {}
    for lever in what_if.levers.values():
        key, *others = lever.adjustments(lever.filed)
        # A lever that moves several cells at once has a lever for each of them as well.
        if not others and key in opinion.overrides:
            values[lever.id] = opinion.overrides[key]
    return values
