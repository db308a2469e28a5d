"""Area factors from loss ratios."""

from collections.abc import Mapping

from ratecalc.methods import TooThin


def loss_ratio(*, incurred: float, rebates: float, premium: float, risk_adjustment: float) -> float:
    """Rebates reduce claims whatever their sign. Risk adjustment is positive when received."""
    if premium + risk_adjustment <= 0:
        raise TooThin("An area has no premium left after risk adjustment.")
    return (incurred - abs(rebates)) / (premium + risk_adjustment)


def area_factors(
    current: Mapping[str, float],
    projected: Mapping[str, float],
    target: Mapping[str, float],
    base: str,
) -> dict[str, float]:
    """The factors that bring each area to its target loss ratio, with the base area at 1."""
    if min(*current.values(), *projected.values(), *target.values()) <= 0:
        raise TooThin("Every area's factor and loss ratios must be above zero.")
    needed = {area: factor * projected[area] / target[area] for area, factor in current.items()}
    return {area: factor / needed[base] for area, factor in needed.items()}
