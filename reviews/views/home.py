"""The Department's queue, an actuary's home page, and search."""

from django import forms
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import render
from django.urls import path
from django.utils import timezone
from django.views.decorators.http import require_POST

from filings.errors import Refused
from filings.models.filings import OPEN, Filing, Status
from filings.models.people import REVIEWERS, Role, User
from filings.services.guards import require_role
from filings.web.access import SignedIn, filing_for, roles
from filings.web.navigation import menu
from filings.web.refusals import back
from reviews.desk import search as searching
from reviews.desk.queue import QueueFilter, Section, Turn, assignable, queue
from reviews.desk.waiting import waiting_on
from reviews.models.decisions import Determination
from reviews.services.queue import assign

PAGE = 20
_COLUMNS = {
    "carrier": "Filing",
    "status": "Status",
    "turn": "Turn",
    "reviewer": "Reviewer",
    "change": "Requested change",
    "lives": "Lives",
    "errors": "Open errors",
    "days": "To the deemer date",
}
_FIGURES = ("change", "lives", "errors", "days")


class SearchForm(forms.Form):
    q = forms.CharField(max_length=searching.LONGEST_QUERY, required=False)


class AssignForm(forms.Form):
    reviewer = forms.ModelChoiceField(assignable())


def home(request: SignedIn) -> HttpResponse:
    user = request.user
    filters = QueueFilter(request.GET, queue(user), request=request)
    staff = list(assignable()) if user.reviews else []
    _fit(filters.form, staff=[(person.username, str(person)) for person in staff])
    is_filtered = bool(set(filters.form.changed_data) - {"sort"})
    pages = Paginator(filters.qs, PAGE)
    if not is_filtered:
        pages.count = Filing.objects.visible_to(user).count()  # without the columns' joins
    page = pages.get_page(request.GET.get("page"))
    # The page is chosen first, so that the other columns are worked out for its rows alone.
    page.object_list = filters.qs.filter(pk__in=page.object_list.values("pk"))  # type: ignore[attr-defined]
    sort = filters.form.cleaned_data.get("sort", "")
    overdue = Filing.objects.visible_to(user).filter(
        status__in=OPEN, review__deemer_date__lt=timezone.localdate()
    )
    context = {
        "page": page,
        "form": filters.form,
        "is_filtered": is_filtered,
        "sort": sort,
        "columns": [(name, label, name in _FIGURES) for name, label in _COLUMNS.items()],
        "sections": Section.choices if user.in_department and not sort else None,
        "staff": staff if user.is_supervisor else [],
        "overdue": overdue.count(),
        "owed": _owed_to_cms(user) if user.in_department else [],
        "tasks": waiting_on(user) if user.is_actuary else [],
    }
    return render(request, "reviews/home.html", context)


def _owed_to_cms(user: User) -> list[Determination]:
    owed = Determination.objects.visible_to(user).owed()
    return list(owed.select_related("disposition__filing__carrier", "disposition__submission"))


def _fit(form: forms.Form, staff: list[tuple[str, str]]) -> None:
    """Each side is offered only the choices that can match for it. An issuer has no `staff`."""
    turns = [Turn.ISSUER, *((Turn.REVIEWER, Turn.SUPERVISOR) if staff else (Turn.DEPARTMENT,))]
    choices = {
        "turn": [(turn.value, turn.label) for turn in turns],
        "status": [("open", "Any open"), *Status.choices],
        "reviewer": [("me", "Me"), ("nobody", "Nobody yet"), *staff],
    }
    for name, offered in choices.items():
        form.fields[name].widget = forms.Select(choices=[("", "Any"), *offered])
    form.fields["reviewer"].help_text = ""


@require_POST
def assign_reviewer(request: SignedIn, filing_id: int) -> HttpResponse:
    filing, form = filing_for(request.user, filing_id), AssignForm(request.POST)
    require_role(request.user, Role.SUPERVISOR)
    if not form.is_valid():
        raise Refused("Choose a reviewer.")
    assign(request.user, filing, form.cleaned_data["reviewer"])
    return back(request)


@roles(Role.ACTUARY, *REVIEWERS)
def search(request: SignedIn) -> HttpResponse:
    form = SearchForm(request.GET)
    query = form.cleaned_data["q"] if form.is_valid() else ""
    context = {"form": form, "query": query, "found": searching.search(request.user, query)}
    return render(request, "reviews/search.html", context)


menu("Queue", "home", order=10, roles=REVIEWERS)
menu("My filings", "home", order=10, roles=(Role.ACTUARY,))
urlpatterns = [
    path("", home, name="home"),
    path("search/", search, name="search"),
    path("filings/<int:filing_id>/assign/", assign_reviewer, name="assign"),
]
