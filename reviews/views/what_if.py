"""The rates under a reviewer's own assumptions."""

from collections.abc import Collection, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from django import forms
from django.contrib import messages
from django.db.models import QuerySet
from django.http import Http404, HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_POST

from filings.errors import Refused
from filings.kept import ahead, kept
from filings.models.filings import Submission
from filings.models.people import REVIEWERS
from filings.web.access import SignedIn, roles
from filings.web.navigation import Group, filing_page, submission_route, tab
from filings.web.refusals import go
from ratecalc.core.keys import Key
from ratecalc.core.units import RATE_CHANGE, Unit
from ratecalc.opinions.indication import Indication
from ratecalc.opinions.scenario import on_levers
from ratecalc.what_if.levers import Lever
from ratecalc.what_if.scenario import BadOverrides, CannotCompute, WhatIf, as_typed, parse_value
from reviews.estimates import opinions_now, opinions_of, priced_what_if, what_if_of
from reviews.findings.indication import standing_indication
from reviews.models.scenarios import Scenario
from reviews.services.scenarios import NameInUse, delete_scenario, save_scenario

OVERRIDE = "set-"
"""Begins the name of each input's box, before its id."""
PAGE = "reviews/what_if.html"


class NameForm(forms.Form):
    name = forms.CharField(max_length=100)


@dataclass(frozen=True)
class _Box:
    """What the page shows of a lever, which can be kept."""

    id: str
    label: str
    note: str
    filed: float
    unit: Unit


@dataclass(frozen=True)
class _Link:
    """The overrides that an address stands for, in one of three forms."""

    levers: Mapping[str, float] = field(default_factory=dict)
    figures: Mapping[Key, float] = field(default_factory=dict)
    indication: Indication | None = None

    def typed(self, model: WhatIf) -> dict[str, str]:
        values = {**self.levers, **on_levers(self.figures, model)}
        if self.indication:
            with suppress(CannotCompute):
                values = self.indication.overrides(model)
        # An id that a later analysis no longer has is kept, so that the page says so.
        levers = model.levers
        return {
            i: as_typed(v, levers[i].unit) if i in levers else str(v) for i, v in values.items()
        }


@roles(*REVIEWERS)
def what_if(request: SignedIn, submission: Submission) -> HttpResponse:
    """The form is posted only because it can be long. Nothing changes but on saving."""
    asked = request.POST or request.GET
    name, link = _followed(request, submission, asked)
    is_plain = not asked or (link and len(asked) == 1 and "HX-Target" not in request.headers)
    if is_plain and (context := _opened(submission, link)) is not None:
        context |= {"name": name, "scenarios": _scenarios(request, submission)}
        return filing_page(request, submission, PAGE, context)
    try:
        model = what_if_of(request.user, submission)
    except CannotCompute as why:
        return filing_page(request, submission, PAGE, {"unavailable": why})
    typed = link.typed(model) if link else _boxes(asked)
    context = {"model": model, "asked": asked, "name": name}
    errors: dict[str, str] = {}
    try:
        overrides = model.parse(typed)
        context["outcome"] = model.run(overrides)
        if asked.get("action") == "solve":
            target = parse_value(asked.get("target", ""), RATE_CHANGE)
            lever, value, context["solved"] = model.solve(asked.get("solve", ""), target, overrides)
            if value is not None:
                typed[lever.id] = as_typed(value, lever.unit)
                # From the text in its box, which is what Recalculate and Save will read.
                context["outcome"] = model.run(model.parse(typed))
        elif request.POST.get("action") in ("save", "replace"):
            return _save(request, submission, overrides)
    except BadOverrides as bad:
        errors = bad.errors
    except NameInUse as question:
        context["name_in_use"] = question
    except (CannotCompute, Refused) as why:
        context["problem"] = why
    context["errors"] = [(model.levers.get(id), error) for id, error in errors.items()]
    if request.headers.get("HX-Target") == "outcome":
        return render(request, "reviews/_what_if_outcome.html", context)
    context |= {
        "rows": _rows(model, typed, errors, asked.get("add")),
        "cells": model.groups(main=False),
        "scenarios": _scenarios(request, submission),
    }
    return filing_page(request, submission, PAGE, context)


def _opened(submission: Submission, link: _Link | None) -> dict[str, Any] | None:
    """The page as filed, or as a link opens it. None where it would have faults to show."""
    context = _as_filed(submission)
    if link is None or "unavailable" in context:
        return context
    changes = _by_link(submission, link)
    return changes and context | changes


@ahead
def _every_link(submission: Submission) -> None:
    _as_filed(submission)
    if submission.by_department or not submission.is_draft:
        _opened(submission, _to_indication(submission))
        for opinion in opinions_now(submission):
            if opinion.overrides:
                _opened(submission, _Link(figures=opinion.overrides))


@kept
def _as_filed(submission: Submission) -> dict[str, Any]:
    try:
        model = priced_what_if(submission)
        outcome = model.run({})
    except CannotCompute as why:
        return {"unavailable": str(why)}
    return {
        "model": {"document": model.document, "rate_label": model.rate_label},
        "asked": {},
        "outcome": outcome,
        "rows": _rows(model, {}),
        "cells": [(driver, list(map(_shown, cells))) for driver, cells in model.groups(main=False)],
    }


@kept
def _by_link(submission: Submission, link: _Link) -> dict[str, Any] | None:
    try:
        typed = link.typed(model := priced_what_if(submission))
        return {"outcome": model.run(model.parse(typed)), "rows": _rows(model, typed)}
    except (BadOverrides, CannotCompute):
        return None


def _rows(
    model: WhatIf, typed: Mapping[str, str], errors: Collection[str] = (), added: object = None
) -> list[tuple[_Box, str, bool]]:
    return [
        (_shown(lever), typed.get(id, ""), id in errors)
        for id, lever in model.levers.items()
        if lever.main or typed.get(id) or id == added
    ]


def _shown(lever: Lever) -> _Box:
    return _Box(lever.id, lever.label, lever.note, lever.filed, lever.unit)


def _scenarios(request: SignedIn, submission: Submission) -> QuerySet[Scenario]:
    saved = Scenario.objects.visible_to(request.user).filter(submission__filing=submission.filing)
    return saved.select_related("author", "submission").defer("overrides")


def _followed(
    request: SignedIn, submission: Submission, asked: QueryDict
) -> tuple[str, _Link | None]:
    """A name, and the scenario or estimate of ours that the address opens, if any."""
    if "scenario" in asked:
        saved = Scenario.objects.visible_to(request.user).filter(submission=submission)
        number = asked.get("scenario", "")
        if not (number.isdecimal() and len(number) < 19):
            raise Http404
        scenario = get_object_or_404(saved, pk=number)
        return scenario.name, _Link(levers=scenario.overrides)
    if "indication" in asked and (link := _to_indication(submission)):
        return "Indication", link
    if "opinion" in asked:
        for opinion in opinions_of(request.user, submission):
            if opinion.id == asked["opinion"]:
                return f"Second opinion: {opinion.assumption}", _Link(figures=opinion.overrides)
        raise Http404
    return asked.get("name", ""), None


def _to_indication(submission: Submission) -> _Link | None:
    with suppress(CannotCompute):
        return _Link(indication=standing_indication(submission).counted)
    return None


def _boxes(asked: QueryDict) -> dict[str, str]:
    boxes = (box for box in asked if box.startswith(OVERRIDE))
    return {box.removeprefix(OVERRIDE): str(asked[box]) for box in boxes}


def _save(request: SignedIn, submission: Submission, overrides: dict[str, float]) -> HttpResponse:
    form = NameForm(request.POST)
    if not form.is_valid():
        raise Refused("Give the scenario a name of up to 100 characters.")
    name, replace = form.cleaned_data["name"], request.POST["action"] == "replace"
    scenario = save_scenario(request.user, submission, name, overrides, replace)
    messages.success(request, "The scenario is saved. Only the Department can see it.")
    return go(request, f"{submission.url('what-if')}?scenario={scenario.pk}")


@require_POST
@roles(*REVIEWERS)
def delete(request: SignedIn, submission: Submission, scenario_id: int) -> HttpResponse:
    saved = Scenario.objects.visible_to(request.user).filter(submission=submission)
    delete_scenario(request.user, get_object_or_404(saved, pk=scenario_id))
    messages.success(request, "The scenario is deleted.")
    return go(request, submission.url("what-if"))


urlpatterns = [
    tab(
        "what-if",
        what_if,
        "What-if",
        order=80,
        shown=lambda user, _: user.reviews,
        group=Group.REVIEW,
    ),
    submission_route("what-if/<int:scenario_id>/delete/", delete, "delete-scenario"),
]
