"""What a revision changed, and what each change did to the rate."""

from collections.abc import Callable
from functools import wraps
from typing import Any, NamedTuple
from urllib.parse import urlencode

from django.core.paginator import Page, Paginator
from django.http import Http404, HttpResponse
from django.http.response import HttpResponseBase

from filings.comparisons import LAST_YEAR, Choice, Pair, choices_for, pair_of
from filings.models.filings import Submission
from filings.outlines import outline_of
from filings.web.access import SignedIn, View
from filings.web.downloads import attachment
from filings.web.navigation import Group, filing_page, submission_route, tab
from filings.web.parts import part_or_page
from ratecalc.comparison.digest import Run
from ratecalc.comparison.documents import DocumentEvent
from ratecalc.reading import kinds
from reviews.web.comparisons import LISTS, cell_changes, overview, premium_changes, premiums_by_plan
from reviews.web.figure_lists import figure_list

FIGURES_ON_A_PAGE = 200


class Asked(NamedTuple):
    """The two sides and any one plan, as the address names them."""

    submission: Submission
    pair: Pair
    plan: str

    @property
    def context(self) -> dict[str, Any]:
        sides = {"old": self.pair.old.id, "new": self.pair.new.id}
        return {
            **self.pair._asdict(),
            "plan": self.plan,
            "sides": urlencode(sides),
            "query": urlencode(sides | {"plan": self.plan} if self.plan else sides),
        }

    @property
    def submissions(self) -> tuple[Submission, Submission]:
        return self.pair.old.submission, self.pair.new.submission


def comparison(request: SignedIn, submission: Submission) -> HttpResponse:
    choices = choices_for(request.user, submission.filing)
    pair = _pair(request, submission, choices)
    context: dict[str, Any] = {"choices": choices.values(), "pair": pair}
    if pair and not pair.unanalysed:
        asked = _asked(request, submission, pair)
        context |= asked.context | overview(*asked.submissions, asked.plan)
        context["plans"] = _plans(pair)
        context["revisions"] = _revisions(pair, list(choices.values()))
    return filing_page(request, submission, "reviews/comparison/page.html", context)


def _pair(request: SignedIn, submission: Submission, choices: dict[str, Choice]) -> Pair | None:
    usual = "" if submission.number == 1 else str(submission.number)
    try:
        return pair_of(choices, request.GET.get("old", ""), request.GET.get("new") or usual)
    except KeyError:
        raise Http404 from None


def _asked(request: SignedIn, submission: Submission, pair: Pair) -> Asked:
    plan = request.GET.get("plan", "")
    # A plan that was chosen for another pair may be in neither of these.
    return Asked(submission, pair, plan if plan and plan in _plans(pair) else "")


def _revisions(pair: Pair, choices: list[Choice]) -> list[Submission]:
    """Each step from the old side to the new: a change may have gone unexplained in any."""
    first, last = map(choices.index, pair)
    steps = [] if pair.old.id == LAST_YEAR else choices[first + 1 : last + 1]
    return [step.submission for step in steps]


def _plans(pair: Pair) -> dict[str, str]:
    plans = outline_of(pair.old.submission).plans | outline_of(pair.new.submission).plans
    return {id: plans[id].name for id in sorted(plans)}


def _of_a_pair(view: Callable[[SignedIn, Asked], HttpResponseBase]) -> View:
    @wraps(view)
    def with_pair(request: SignedIn, submission: Submission) -> HttpResponseBase:
        pair = _pair(request, submission, choices_for(request.user, submission.filing))
        if pair is None or pair.unanalysed:
            raise Http404
        return view(request, _asked(request, submission, pair))

    return with_pair


def _part(request: SignedIn, asked: Asked, name: str, title: str, **context: Any) -> HttpResponse:
    return part_or_page(
        request,
        asked.submission,
        f"reviews/comparison/_{name}.html",
        asked.context | context | {"title": title},
        page="reviews/comparison/part.html",
        under="comparison",
    )


@_of_a_pair
def figures(request: SignedIn, asked: Asked) -> HttpResponse:
    which, line = request.GET.get("list", "inputs"), request.GET.get("line")
    if which not in LISTS:
        raise Http404
    listed = figure_list(*asked.submissions, which)
    places = listed.places(asked.plan, line, request.GET.get("driver"))
    page: Page[Any] = Paginator(places, FIGURES_ON_A_PAGE).get_page(request.GET.get("page"))
    page.object_list = [Run([change]) for change in listed.at(list(page))]
    return _part(request, asked, "figures", LISTS[which], page=page)


@_of_a_pair
def rates(request: SignedIn, asked: Asked) -> HttpResponse:
    shown = premium_changes(*asked.submissions)._asdict()
    if asked.plan:
        shown["rows"] = [row for row in shown["rows"] if asked.plan in (row.plan, row.old_plan)]
    return _part(request, asked, "rates", "Filed premiums", **shown)


@_of_a_pair
def ages(request: SignedIn, asked: Asked) -> HttpResponse:
    place = tuple(request.GET.get(name) for name in ("of", "was", "area"))
    cells = premiums_by_plan(*asked.submissions).get(request.GET.get("of", ""))
    for cell in cells.open() if cells else []:
        if (cell.plan, cell.old_plan, str(cell.area)) == place:
            title = f"Plan {cell.plan}, Rating Area {cell.area}"
            return _part(request, asked, "ages", title, area=cell)
    raise Http404


@_of_a_pair
def documents(request: SignedIn, asked: Asked) -> HttpResponse:
    documents, (cells, figures_changed) = asked.pair.documents, cell_changes(*asked.submissions)
    same = [c.document.name for c in documents if c.event is DocumentEvent.UNCHANGED]
    changed = [
        (change, kinds.NAMES.get(change.document.kind, ""), cells.get(change.document.name))
        for change in documents
        if change.event is not DocumentEvent.UNCHANGED
    ]
    asked.pair.log_reading(request.user)
    shown = {"changed": changed, "same": same, "figures_changed": figures_changed}
    return _part(request, asked, "documents", "Documents", **shown)


@_of_a_pair
def redline(request: SignedIn, asked: Asked) -> HttpResponse:
    name = request.GET.get("file", "")
    for change in asked.pair.documents:
        if change.document.name == name and change.redline is not None:
            asked.pair.log_reading(request.user, only=name)
            return _part(request, asked, "redline", name, redline=change.redline)
    raise Http404


@_of_a_pair
def workbook(request: SignedIn, asked: Asked) -> HttpResponseBase:
    asked.pair.log_reading(request.user)
    return attachment(*asked.pair.workbook())


urlpatterns = [
    tab("comparison", comparison, "Comparison", order=30, group=Group.REVIEW),
    *(
        submission_route(f"comparison/{view.__name__}/", view, f"comparison-{view.__name__}")
        for view in (figures, rates, ages, documents, redline, workbook)
    ),
]
