"""Each assumption beside the Department's own estimate of it."""

from typing import NamedTuple

from django.http import HttpResponse

from filings.charts import Chart
from filings.kept import ahead, kept
from filings.models.filings import Submission
from filings.models.people import REVIEWERS
from filings.web.access import SignedIn, roles
from filings.web.navigation import Group, filing_page, tab
from ratecalc.core.keys import Key
from ratecalc.opinions import Opinion
from ratecalc.what_if.scenario import CannotCompute
from reviews.estimates import opinions_now, priced_what_if
from reviews.web.opinion_charts import chart_of


class Entry(NamedTuple):
    opinion: Opinion
    chart: Chart
    opens_as_what_if: bool


@roles(*REVIEWERS)
def second_opinion(request: SignedIn, submission: Submission) -> HttpResponse:
    filing = submission.filing
    opinions = opinions_now(submission) if submission.analysis else []
    entries = _entries(submission, opinions)
    context = {
        "entries": entries,
        "material": sum(opinion.material for opinion in opinions),
        "without_data": [opinion for opinion in opinions if not opinion.chart],
        "may_object": filing.is_open and filing.latest_id == submission.pk,
    }
    return filing_page(request, submission, "reviews/second_opinion.html", context)


def _entries(submission: Submission, opinions: list[Opinion]) -> list[Entry]:
    scenarios = _as_what_ifs(submission, {each.id: list(each.overrides) for each in opinions})
    return [
        Entry(each, chart_of(each.chart).drawn(), each.id in scenarios)
        for each in opinions
        if each.chart
    ]


@kept
def _as_what_ifs(submission: Submission, overridden: dict[str, list[Key]]) -> set[str]:
    """The opinions that override a figure which a what-if can."""
    try:
        model = priced_what_if(submission)
    except CannotCompute:
        return set()
    return {id for id, keys in overridden.items() if any(map(model.lever_of, keys))}


@ahead
def _draw_charts(submission: Submission) -> None:
    # The Department does not see an issuer's draft.
    if submission.by_department or not submission.is_draft:
        _entries(submission, opinions_now(submission))


urlpatterns = [
    tab(
        "second-opinion",
        second_opinion,
        "Second opinion",
        order=85,
        shown=lambda user, _: user.reviews,
        group=Group.REVIEW,
    )
]
