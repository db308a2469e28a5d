"""References to the cells of a submission's files."""

from collections.abc import Mapping

from django import template
from django.utils.html import format_html
from django.utils.safestring import SafeString

from filings.models.filings import Submission
from ratecalc.figures import Source

register = template.Library()


@register.simple_tag
def cell(
    submission: Submission, source: Source | Mapping[str, str], short: bool = False
) -> SafeString:
    """`short` shows the address alone."""
    source = source if isinstance(source, Source) else Source(**source)
    return format_html(
        '<span class="cell" title="{}">{}</span>', source, (short and source.cell) or source
    )
