"""References to the cells of a submission's files."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any

from django import template
from django.utils.html import format_html
from django.utils.http import urlencode
from django.utils.safestring import SafeString

from filings.models.filings import Submission
from filings.web.corrections import typed_figures
from ratecalc.core.figures import TYPED, Source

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


@register.filter
def by_sheet(cells: Iterable[Mapping[str, str]]) -> list[tuple[Source, list[Source]]]:
    sheets = defaultdict(list)
    for source in (Source(**each) for each in cells):
        sheets[source._replace(cell="")].append(source)
    return list(sheets.items())


@register.inclusion_tag("filings/_typed_notice.html")
def typed_notice(submission: Submission) -> dict[str, Any]:
    """A typed figure that agrees with the workbooks raises no finding, so it is told here."""
    documents = submission.analysis.report["documents"] if submission.analysis else []
    entries = [
        (source_url(submission, Source(document["file"], cell=TYPED)), figure)
        for document in documents
        for figure in typed_figures(document.get("letter") or {})
    ]
    return {"entries": entries}


@register.simple_tag(name="cell_url")
def source_url(submission: Submission, source: Source) -> str:
    """By the file's name, so that a page of a thousand links needs no query for them."""
    place = {name: part for name, part in source._asdict().items() if part}
    return f"{submission.url('source')}?{urlencode(place)}"
