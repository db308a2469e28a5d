"""Numbers as the public reads them."""

from django import template

from filings.templatetags.numbers import signed
from ratecalc.core.rounding import half_away
from ratecalc.core.units import COARSE_RATE_CHANGE

register = template.Library()


@register.filter
def plain_change(value: float | None) -> str:
    """+12.1%"""
    return signed(value, COARSE_RATE_CHANGE)


@register.filter
def change_in_words(value: float) -> str:
    """'an average increase of 12.1%'"""
    if not half_away(value, 3):
        return "no change on average"
    direction = "increase" if value > 0 else "decrease"
    return f"an average {direction} of {COARSE_RATE_CHANGE.show(abs(value))}"


@register.filter
def rise_or_fall(value: float) -> str:
    """'rise by 7.9%'"""
    return f"{'fall' if value < 0 else 'rise'} by {COARSE_RATE_CHANGE.show(abs(value))}"
