from collections import defaultdict
from typing import Any

from django.http import HttpResponse

from filings.comparisons import side_of
from filings.kept import ahead, kept
from filings.models.filings import Submission
from filings.web.access import SignedIn
from filings.web.navigation import Group, filing_page, tab
from filings.web.worksheets import as_filed, matrix_rows
from ratecalc.comparison.side import Side
from ratecalc.core.fields import Table
from ratecalc.development.worksheets import tables_in, worksheet
from ratecalc.measures.headlines import HEADLINES
from ratecalc.reading import kinds
from ratecalc.templates import TABLES, field_of


def development(request: SignedIn, submission: Submission) -> HttpResponse:
    documents, usual = _contents(submission)
    held = {table.id: table for tables in documents.values() for table in tables}
    context: dict[str, Any] = {}
    if usual:
        chosen = held.get(request.GET.get("table", ""), usual)
        context = _worksheet(submission, chosen.id) | {
            "documents": [
                (name, chosen in tables, [(table.id, table.name, table.title) for table in tables])
                for name, tables in documents.items()
            ],
            "chosen": (chosen.id, chosen.name, chosen.title),
        }
    return filing_page(request, submission, "filings/development.html", context)


@ahead
def _every_worksheet(submission: Submission) -> None:
    for tables in _contents(submission)[0].values():
        for table in tables:
            _worksheet(submission, table.id)


@kept
def _contents(submission: Submission) -> tuple[dict[str, list[type[Table]]], type[Table] | None]:
    """The tables by document, and the one to open first."""
    side = side_of(submission)
    if not (tables := tables_in(side.development)):
        return {}, None
    index_rate = HEADLINES["index_rate"].key(side.development)
    return _by_document(side, tables), field_of(index_rate).table if index_rate else tables[0]


@kept
def _worksheet(submission: Submission, table_id: str) -> dict[str, Any]:
    sheet = worksheet(side_of(submission).development, TABLES[table_id])
    return {
        "lines": [(entry, as_filed(submission, entry)) for entry in sheet.lines],
        "matrices": [(m.heading, m.columns, matrix_rows(submission, m)) for m in sheet.matrices],
    }


def _by_document(side: Side, tables: list[type[Table]]) -> dict[str, list[type[Table]]]:
    names = {each.name: kinds.NAMES.get(each.kind, each.name) for each in side.documents}
    files = {field_of(figure.key).table: figure.source.file for figure in side.figures}
    found = defaultdict(list)
    for table in tables:
        found[names.get(files[table], files[table])].append(table)
    return found


urlpatterns = [tab("development", development, "Development", order=40, group=Group.AS_FILED)]
