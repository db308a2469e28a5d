from collections import defaultdict
from typing import Any

from django.http import HttpResponse

from filings.comparisons import side_of
from filings.kept import ahead, kept
from filings.models.filings import Submission
from filings.web.access import SignedIn
from filings.web.navigation import Group, filing_page, tab
from ratecalc.comparison.side import Side
from ratecalc.core.fields import Table
from ratecalc.development.worksheets import tables_in, worksheet
from ratecalc.measures.headlines import HEADLINES
from ratecalc.reading import kinds
from ratecalc.templates import TABLES, field_of


def development(request: SignedIn, submission: Submission) -> HttpResponse:
    table = request.GET.get("table", "")
    context = _worksheet(submission, table if table in TABLES else "")
    return filing_page(request, submission, "filings/development.html", context)


@ahead
def _first_worksheet(submission: Submission) -> None:
    _worksheet(submission, "")


@kept
def _worksheet(submission: Submission, table_id: str) -> dict[str, Any]:
    side = side_of(submission)
    if not (tables := tables_in(graph := side.development)):
        return {}
    index_rate = HEADLINES["index_rate"].key(graph)
    usual = field_of(index_rate).table if index_rate else tables[0]
    chosen = next((table for table in tables if table.id == table_id), usual)
    return {
        "documents": [
            (name, chosen in held, [(table.id, table.name, table.title) for table in held])
            for name, held in _by_document(side, tables).items()
        ],
        "chosen": (chosen.id, chosen.name, chosen.title),
        "sheet": worksheet(graph, chosen),
    }


def _by_document(side: Side, tables: list[type[Table]]) -> dict[str, list[type[Table]]]:
    names = {each.name: kinds.NAMES.get(each.kind, each.name) for each in side.documents}
    files = {field_of(figure.key).table: figure.source.file for figure in side.figures}
    found = defaultdict(list)
    for table in tables:
        found[names.get(files[table], files[table])].append(table)
    return found


urlpatterns = [tab("development", development, "Development", order=40, group=Group.AS_FILED)]
