from django.http import Http404, HttpResponse

from filings.explanations import explanation_of
from filings.models.filings import Submission
from filings.web.access import SignedIn
from filings.web.navigation import submission_route
from filings.web.parts import part_or_page
from ratecalc.core.keys import Key
from ratecalc.templates import FIELDS

MOST_DEPENDENTS = 12


def explanation(request: SignedIn, submission: Submission) -> HttpResponse:
    figure = request.GET.get("figure", "")
    if (field := FIELDS.get(Key.parse(figure).field)) is None:
        raise Http404
    found = explanation_of(submission, figure)
    context: dict[str, object] = {
        "it": found,
        "label": found.label if found else f"{field.table.name}, {field.label}",
        "table": (field.table.id, field.table.name),
    }
    if found:
        unit, allowed = found.unit, found.allowed
        # One more digit than is filed, or the two ends would read the same.
        ends = allowed and [unit.show(end, 1) for end in (allowed.low, allowed.high)]
        context |= {
            "allowed": ends if ends and ends[0] != ends[1] else None,
            "dependents": found.dependents[:MOST_DEPENDENTS],
            "more_dependents": len(found.dependents[MOST_DEPENDENTS:]),
        }
    return part_or_page(
        request,
        submission,
        "filings/_explanation.html",
        context,
        page="filings/explanation.html",
        under="development",
    )


urlpatterns = [submission_route("explanation/", explanation, "explanation")]
