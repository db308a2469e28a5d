"""Each assumption beside the Department's own estimate of it."""

from contextlib import suppress
from typing import NamedTuple

from django.http import HttpResponse

from filings.charts import Chart
from filings.models.filings import Submission
from filings.models.people import REVIEWERS
from filings.web.access import SignedIn, roles
from filings.web.navigation import Group, filing_page, tab
from ratecalc.opinions import Opinion
from ratecalc.opinions.scenario import lever_values
from ratecalc.what_if.scenario import CannotCompute, WhatIf
from reviews.estimates import opinions_of, what_if_of
from reviews.market.assumptions import beside_peers
from reviews.web.opinion_charts import chart_of


class Entry(NamedTuple):
    opinion: Opinion
    chart: Chart
    opens_as_what_if: bool


@roles(*REVIEWERS)
def second_opinion(request: SignedIn, submission: Submission) -> HttpResponse:
    user, filing = request.user, submission.filing
    model: WhatIf | None = None
    with suppress(CannotCompute):
        model = what_if_of(user, submission)
    opinions = opinions_of(user, submission) if submission.analysis else []
    entries = [
        Entry(each, chart_of(each.chart), bool(model and lever_values(each, model)))
        for each in opinions
        if each.chart
    ]
    context = {
        "entries": entries,
        "material": sum(opinion.material for opinion in opinions),
        "without_data": [opinion for opinion in opinions if not opinion.chart],
        "peers": beside_peers(submission),
        "may_object": filing.is_open and filing.latest_id == submission.pk,
    }
    return filing_page(request, submission, "reviews/second_opinion.html", context)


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
