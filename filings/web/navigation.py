"""The main menu, and the tabs of a filing. Each page adds its own entry beside its route."""

from collections.abc import Callable
from enum import StrEnum
from typing import Any, NamedTuple

from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import render
from django.urls import URLPattern, path, reverse

from filings.models.analyses import JobStatus
from filings.models.filings import Submission
from filings.models.people import Role, User
from filings.web.access import SignedIn, View, submission_for

Shown = Callable[[User, Submission], bool]


class Link(NamedTuple):
    label: str
    url: str
    current: bool


class _MenuItem(NamedTuple):
    order: int
    label: str
    route: str
    roles: tuple[Role, ...] | None


class Group(StrEnum):
    """Tabs that serve one part of the work. A group takes the place of its first tab."""

    REVIEW = "Review"
    AS_FILED = "As filed"
    DECISION = "Decision"


class Heading(NamedTuple):
    """An entry of a filing's top row: a group, or a tab that stands alone."""

    label: str
    tabs: list[Link]

    @property
    def current(self) -> bool:
        return any(each.current for each in self.tabs)


class _Tab(NamedTuple):
    order: int
    label: str
    route: str
    shown: Shown
    group: Group | None


_MENU: dict[str, list[_MenuItem]] = {"main": [], "department": [], "account": []}
_TABS: list[_Tab] = []


def menu(
    label: str, route: str, *, order: int, roles: tuple[Role, ...] | None, under: str = "main"
) -> None:
    """With no `roles`, the public sees it too. `under` is main, department or account."""
    _MENU[under].append(_MenuItem(order, label, route, roles))
    _MENU[under].sort()


def menu_context(request: HttpRequest) -> dict[str, Any]:
    role = getattr(getattr(request, "user", None), "role", None)

    offered = {
        name: [(i.label, reverse(i.route)) for i in items if i.roles is None or role in i.roles]
        for name, items in _MENU.items()
    }
    section = _section(request.path, [url for urls in offered.values() for _, url in urls])
    return {
        "menu": {
            name: [Link(label, url, url == section) for label, url in urls]
            for name, urls in offered.items()
        }
    }


def _section(here: str, urls: list[str]) -> str | None:
    """The nearest entry above this page. Filings and their search belong to the start page."""
    home = reverse("home")
    above = [url for url in urls if url != home and here.startswith(url)]
    at_home = here == home or here.startswith(("/filings/", "/search/"))
    return max(above, key=len, default=home if at_home else None)


def submission_route(route: str, view: View, name: str) -> URLPattern:
    """Below /filings/ID/NUMBER/. The view gets a submission that its user may see."""

    def find(request: SignedIn, filing_id: int, number: int, **more: Any) -> HttpResponseBase:
        return view(request, submission_for(request.user, filing_id, number), **more)

    return path(f"filings/<int:filing_id>/<int:number>/{route}", find, name=name)


def tab(
    name: str,
    view: View,
    label: str,
    *,
    order: int,
    shown: Shown = lambda user, submission: True,
    group: Group | None = None,
) -> URLPattern:
    """`shown` only hides the link: the view guards itself."""
    _TABS.append(_Tab(order, label, name, shown, group))
    _TABS.sort(key=lambda each: each.order)
    return submission_route(f"{name}/", view, name)


def tabs_shown(user: User, submission: Submission) -> list[_Tab]:
    return [each for each in _TABS if each.shown(user, submission)]


def _headings(user: User, submission: Submission, current: _Tab | None) -> list[Heading]:
    grouped: dict[str, list[Link]] = {}
    for each in tabs_shown(user, submission):
        link = Link(each.label, submission.url(each.route), each is current)
        grouped.setdefault(each.group or each.route, []).append(link)
    return [Heading(name if tabs[1:] else tabs[0].label, tabs) for name, tabs in grouped.items()]


def filing_page(
    request: SignedIn,
    submission: Submission,
    template: str,
    context: dict[str, Any] | None = None,
    *,
    under: str = "",
) -> HttpResponse:
    """Render a template that extends filings/filing.html. `under` names the tab of a subpage."""
    user, filing = request.user, submission.filing
    here = under or (request.resolver_match.url_name if request.resolver_match else "")
    current = next((each for each in _TABS if each.route == here), None)

    def same_tab(other: Submission) -> str:
        keeps_tab = current and current.shown(user, other)
        return other.url(current.route) if current and keeps_tab else other.get_absolute_url()

    job = submission.last_job()
    frame = {
        "filing": filing,
        "submission": submission,
        "analysis": submission.analysis,
        "job": job if job and job.status != JobStatus.DONE else None,
        "headings": _headings(user, submission, current),
        "submissions": [(other, same_tab(other)) for other in filing.submissions.visible_to(user)],
    }
    return render(request, template, frame | (context or {}))
