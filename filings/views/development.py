from typing import Any

from django.http import HttpResponse

from filings.models.filings import Submission
from filings.stored import development_of
from filings.web.access import SignedIn
from filings.web.navigation import filing_page, tab
from ratecalc.fields import field_of
from ratecalc.headlines import HEADLINES
from ratecalc.worksheets import tables_in, worksheet


def development(request: SignedIn, submission: Submission) -> HttpResponse:
    context: dict[str, Any] = {}
    graph = submission.analysis and development_of(submission.analysis)
    if graph and (tables := tables_in(graph)):
        index_rate = HEADLINES["index_rate"].key(graph)
        usual = field_of(index_rate).table if index_rate else tables[0]
        chosen = next((table for table in tables if table.id == request.GET.get("table")), usual)
        context = {
            "tables": [(table.id, table.name, table.title) for table in tables],
            "chosen": (chosen.id, chosen.name, chosen.title),
            "sheet": worksheet(graph, chosen),
        }
    return filing_page(request, submission, "filings/development.html", context)


urlpatterns = [tab("development", development, "Development", order=40)]
