"""A worksheet's cells as HTML. A template would take seconds over those of a large filing."""

from django.utils.html import format_html
from django.utils.safestring import SafeString, mark_safe
from django.utils.text import capfirst

from filings.models.filings import Submission
from filings.templatetags.figures import figure
from ratecalc.development.worksheets import Entry, Matrix


def as_filed(submission: Submission, entry: Entry) -> SafeString:
    if entry.figure is None:
        return mark_safe('<span class="muted">not stated</span>')
    if entry.figure.problem:
        return mark_safe('<span class="badge error">Unreadable</span>')
    if entry.figure.blank:
        return mark_safe('<span class="muted">blank</span>')
    return figure(submission, entry.key, entry.filed)


def matrix_rows(submission: Submission, matrix: Matrix) -> SafeString:
    rows = (
        format_html(
            '<tr><th scope="row">{}</th>\n{}</tr>\n',
            capfirst(label),
            mark_safe("".join([_cell(submission, entry) for entry in entries])),
        )
        for label, entries in matrix.rows
    )
    return mark_safe("".join(rows))


def _cell(submission: Submission, entry: Entry | None) -> str:
    """Every part that comes from the filing is escaped by `figure`."""
    if entry is None:
        return '<td class="num"></td>\n'
    shown: str = as_filed(submission, entry)
    if entry.recomputed is not None:
        shown = f"{shown} <small>{figure(submission, entry.key, entry.recomputed)}</small>"
    if entry.follows:
        return f'<td class="num">{shown}</td>\n'
    return (
        f'<td class="num flagged"><span class="badge error">Does not follow</span> {shown}</td>\n'
    )
