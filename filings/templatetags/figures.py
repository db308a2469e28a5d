"""Figures of a submission's development."""

from django import template
from django.utils.html import format_html
from django.utils.safestring import SafeString

from filings.models.filings import Submission
from filings.templatetags.numbers import in_unit
from ratecalc.fields import field_of
from ratecalc.keys import Key
from ratecalc.units import Value

register = template.Library()


@register.simple_tag
def figure(
    submission: Submission, key: Key | None, value: Value | None, shown: str = ""
) -> SafeString:
    """A value of the figure at `key`, in the figure's own unit unless `shown` is given."""
    return format_html("{}", shown or in_unit(value, field_of(key).unit if key else "quantity"))
