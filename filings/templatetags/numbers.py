"""Numbers as actuaries write them. These filters are built in to every template."""

from django import template

from ratecalc.core.rounding import half_away
from ratecalc.core.units import DOLLARS, PMPM, RATE_CHANGE, UNITS, Unit, Value
from ratecalc.core.wording import about_dollars

register = template.Library()

ABSENT = "–"


@register.filter(name="unit")
def in_unit(value: Value | None, unit: Unit | str) -> str:
    return (UNITS[unit] if isinstance(unit, str) else unit).show(value) or ABSENT


@register.filter
def pmpm(value: float | None) -> str:
    return in_unit(value, PMPM)


@register.filter
def dollars(value: float | None) -> str:
    return in_unit(value, DOLLARS)


@register.filter
def about(value: float) -> str:
    """An estimate, as a letter gives it."""
    return about_dollars(value)


@register.filter
def cents(value: int | None) -> str:
    return pmpm(value / 100 if isinstance(value, int) else None)


@register.filter
def signed(value: float | None, unit: Unit | str) -> str:
    unit = UNITS[unit] if isinstance(unit, str) else unit
    shown = in_unit(value, unit)
    return (
        f"+{shown}"
        if isinstance(value, float | int) and half_away(value, unit.decimals) > 0
        else shown
    )


@register.filter
def change(value: float | None) -> str:
    """A rate change, with its sign: +12.12%."""
    return signed(value, RATE_CHANGE)
