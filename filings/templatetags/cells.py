"""References to the cells of a submission's files."""

from collections.abc import Mapping

from django import template
from django.utils.html import format_html
from django.utils.http import urlencode
from django.utils.safestring import SafeString

from filings.models.filings import Submission
from ratecalc.figures import Source

register = template.Library()


@register.simple_tag
def cell(
    submission: Submission, source: Source | Mapping[str, str], short: bool = False
) -> SafeString:
    """A link to the cell, or to the page of a letter. `short` shows the address alone."""
    source = source if isinstance(source, Source) else Source(**source)
    return format_html(
        '<a class="{}" href="{}" title="{}">{}</a>',
        "cell badge warning" if source.typed else "cell",
        source_url(submission, source),
        source,
        (short and source.cell) or source,
    )


def source_url(submission: Submission, source: Source) -> str:
    """By the file's name, so that a page of a thousand links needs no query for them."""
    place = {name: part for name, part in source._asdict().items() if part}
    return f"{submission.url('source')}?{urlencode(place)}"
