"""Figures of a submission's development, each linked to its explanation."""

from html import escape
from urllib.parse import quote

from django import template
from django.utils.html import format_html
from django.utils.safestring import SafeString

from filings.models.filings import Submission
from filings.outlines import Quoted
from filings.templatetags.numbers import ABSENT, in_unit, signed
from ratecalc.core.keys import Key
from ratecalc.core.rounding import half_away
from ratecalc.core.units import RATE_CHANGE, Value
from ratecalc.templates import field_of

register = template.Library()


@register.simple_tag
def figure(
    submission: Submission, key: Key | None, value: Value | None, shown: str = ""
) -> SafeString:
    """A value of the figure at `key`, in the figure's own unit unless `shown` is given."""
    shown = shown or in_unit(value, field_of(key).unit if key else "quantity")
    if not key or shown == ABSENT or not field_of(key).unit.numeric:
        return format_html("{}", shown)
    # By hand, as a worksheet has tens of thousands. The address is quoted already.
    return SafeString(
        f'<a class="figure" href="{explanation_url(submission, key)}">{escape(shown)}</a>'
    )


@register.simple_tag(name="measure")
def linked_measure(submission: Submission, measure: Quoted | None) -> SafeString:
    """A measure, with its definition, linked to the figure that it starts from."""
    if not measure:
        return format_html("{}", ABSENT)
    show = signed if measure.unit is RATE_CHANGE else in_unit
    return format_html(
        '<a class="figure" href="{}" title="{}">{}</a>',
        explanation_url(submission, measure.stated.key),
        measure.definition,
        show(measure.stated.value, measure.unit),
    )


@register.simple_tag
def explanation_url(submission: Submission, key: Key) -> str:
    return f"{submission.url('explanation')}?figure={quote(str(key))}"


@register.filter
def points(value: float | None) -> str:
    """Percentage points, with their sign."""
    return signed(None if value is None else half_away(value, 2), "quantity")


@register.filter
def less(new: float | None, old: float | None) -> float | None:
    return None if new is None or old is None else new - old


@register.filter
def change_from(new: float, old: float) -> float:
    return new / old - 1


@register.filter
def in_points(share: float | None) -> str:
    return points(None if share is None else 100 * share)
