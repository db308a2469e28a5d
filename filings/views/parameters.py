"""The law and the Department's settings by plan year, and the rule reference."""

from dataclasses import dataclass
from typing import Any

from django import forms
from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path, reverse
from django.utils import timezone

from filings.errors import Refused
from filings.models.events import Event, EventKind
from filings.models.filings import Submission
from filings.models.people import DEPARTMENT, REVIEWERS, Carrier, Role
from filings.parameters import current_parameters, parameters_for, plan_years
from filings.services.parameters import set_parameter
from filings.web.access import SignedIn, roles
from filings.web.navigation import filing_page, menu, submission_route
from ratecalc.core.wording import counted
from ratecalc.parameters import (
    DEFINITIONS,
    HOME_STATE,
    Definition,
    InvalidValue,
    Setting,
)
from ratecalc.rules import RULES


@dataclass(frozen=True)
class Line:
    definition: Definition
    setting: Setting | None
    issuer: str = ""

    @property
    def shown(self) -> str:
        return self.definition.show(self.setting.value) if self.setting else ""


class ParameterForm(forms.Form):
    value = forms.CharField(max_length=30)
    source = forms.CharField(max_length=300, help_text="The rule, notice or guidance.")
    confirmed = forms.BooleanField(
        label="Confirmed from that source",
        required=False,
        help_text="A rule that rests on an unconfirmed value raises a question, never an error.",
    )

    def __init__(self, definition: Definition, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.definition = definition
        self.fields["value"].help_text = f"{definition.bounds[:1].upper()}{definition.bounds[1:]}."
        if definition.per_issuer:
            carriers = Carrier.objects.values_list("issuer_id", "name")
            self.fields["issuer"] = forms.ChoiceField(choices=list(carriers))
            self.order_fields(["issuer"])
        if definition.carries_forward:
            self.fields["onward"] = forms.BooleanField(
                label="Also in later years, until it is changed", required=False
            )

    def clean_value(self) -> float:
        try:
            return self.definition.parse(self.cleaned_data["value"])
        except InvalidValue as error:
            raise forms.ValidationError(str(error)) from error


@roles(*DEPARTMENT)
def parameters(request: SignedIn) -> HttpResponse:
    asked = request.GET.get("year")
    year = next((y for y in plan_years() if str(y) == asked), timezone.localdate().year + 1)
    everything = current_parameters()
    lines = []
    for name, definition in DEFINITIONS.items():
        issuers = sorted(o.issuer for o in everything.overrides if (o.year, o.name) == (year, name))
        for issuer in [*issuers, ""] if definition.per_issuer else [""]:
            setting = everything.for_filing(HOME_STATE, year, issuer).setting(name)
            lines.append(Line(definition, setting, issuer))
    kinds = (EventKind.PARAMETER_CHANGED, EventKind.CALENDAR_CHANGED, EventKind.NOTICE_REWORDED)
    changes = Event.objects.filter(kind__in=kinds, data__year=year)
    context = {
        "year": year,
        "years": plan_years(),
        "lines": lines,
        "may_edit": request.user.is_supervisor,
        "changes": changes.select_related("actor").order_by("-id")[:100],
    }
    return render(request, "filings/parameters.html", context)


@roles(Role.SUPERVISOR)
def edit(request: SignedIn, year: int, name: str) -> HttpResponse:
    if name not in DEFINITIONS or year not in plan_years():
        raise Http404
    definition = DEFINITIONS[name]
    issuer = request.GET.get("issuer", "")[:5] if definition.per_issuer else ""
    line = Line(definition, parameters_for(year, issuer).setting(name), issuer)
    initial = {"issuer": issuer, "value": line.shown, "confirmed": True}
    if line.setting:
        initial |= {"source": line.setting.source, "confirmed": line.setting.confirmed}
    is_own = line.setting and line.setting.overridden and line.setting.since in (None, year)
    initial["onward"] = not (is_own and line.setting and line.setting.since is None)
    resets = "reset" in request.POST
    form = ParameterForm(definition, None if resets else request.POST or None, initial=initial)
    if resets or form.is_valid():
        change = {"value": None, "issuer": issuer} if resets else form.cleaned_data
        try:
            count = set_parameter(request.user, year, name, **change)
        except Refused as refusal:
            if resets:
                messages.error(request, str(refusal))
            else:
                form.add_error(None, str(refusal))
        else:
            again = f"{counted(count, 'open filing')} will be analysed again."
            messages.success(request, f"{definition.label} is saved. {again}")
            return redirect(reverse("parameters", query={"year": year}))
    context = {"form": form, "line": line, "year": year, "is_own": is_own}
    return render(request, "filings/parameter.html", context)


def used(request: SignedIn, submission: Submission) -> HttpResponse:
    stored = submission.analysis.parameters["values"] if submission.analysis else {}
    lines = [Line(d, Setting(**stored[name])) for name, d in DEFINITIONS.items() if name in stored]
    template = "filings/parameters_used.html"
    return filing_page(request, submission, template, {"lines": lines}, under="findings")


@roles(Role.ACTUARY, *REVIEWERS)
def rules(request: SignedIn) -> HttpResponse:
    ordered = sorted(RULES.values(), key=lambda rule: rule.id)
    return render(request, "filings/rules.html", {"rules": ordered})


menu("Rules", "rules", order=80, roles=(Role.ACTUARY, *REVIEWERS))
menu("Parameters", "parameters", order=10, roles=DEPARTMENT, under="department")
urlpatterns = [
    path("rules/", rules, name="rules"),
    path("parameters/", parameters, name="parameters"),
    path("parameters/<int:year>/<slug:name>/", edit, name="edit-parameter"),
    submission_route("parameters/", used, "parameters-used"),
]
