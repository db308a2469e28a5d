"""One page that sets up a plan year."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from django import forms
from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path
from django.utils import timezone

from filings.models.people import DEPARTMENT, Role
from filings.parameters import parameters_for, plan_years
from filings.services.guards import require_role
from filings.services.parameters import NewValue
from filings.web.access import SignedIn, roles
from filings.web.forms import DateInput
from filings.web.navigation import menu
from filings.web.refusals import refusals_on
from ratecalc.core.wording import counted
from ratecalc.parameters import InvalidValue
from reviews.desk.year import YearlyFigure, planned_clock, season_of, yearly_figures
from reviews.models.seasons import CALENDAR
from reviews.services.seasons import set_up_year

_COLUMNS = ("", "-source", "-confirmed")


class YearForm(forms.Form):
    """Only what was changed on the page is saved, so an old tab undoes no one else's work."""

    def __init__(self, year: int, data: Any, may_edit: bool) -> None:
        super().__init__(data)
        self.year, self.figures, self.season = year, yearly_figures(year), season_of(year)
        self.values: list[NewValue] = []
        shared: dict[str, Any] = {
            "required": False,
            "show_hidden_initial": True,
            "disabled": not may_edit,
        }
        for figure in self.figures:
            name, label, setting = figure.definition.name, figure.definition.label, figure.setting
            self.fields |= {
                name: forms.CharField(label=label, initial=figure.shown, max_length=30, **shared),
                f"{name}-source": forms.CharField(
                    label=f"Source of {label}",
                    initial=setting.source if setting else "",
                    max_length=300,
                    widget=forms.TextInput({"placeholder": self._usual_source(figure)}),
                    **shared,
                ),
                f"{name}-confirmed": forms.BooleanField(
                    label=f"{label} is confirmed",
                    initial=setting.confirmed if setting else True,
                    **shared,
                ),
            }
        for name, label in CALENDAR.items():
            day = getattr(self.season, name)
            self.fields[name] = forms.DateField(
                label=label, initial=day, widget=DateInput(), **shared
            )

    def rows(self) -> Iterator[tuple[YearlyFigure | forms.BoundField, ...]]:
        for figure in self.figures:
            yield figure, *(self[figure.definition.name + column] for column in _COLUMNS)

    def calendar(self) -> list[forms.BoundField]:
        return [self[name] for name in CALENDAR]

    def dates(self) -> dict[str, date | None]:
        return {name: self.cleaned_data[name] for name in CALENDAR if name in self.changed_data}

    def clean(self) -> None:
        for figure in self.figures:
            names = [figure.definition.name + column for column in _COLUMNS]
            if set(names) & set(self.changed_data) and not set(names) & set(self.errors):
                try:
                    self.values += self._new_value(figure, *map(self.cleaned_data.get, names))
                except InvalidValue as error:
                    self.add_error(names[0], str(error))

    def _new_value(self, figure: YearlyFigure, *typed: Any) -> list[NewValue]:
        (text, source, confirmed), name, old = typed, figure.definition.name, figure.setting
        if not text:
            if old and not old.overridden:
                raise InvalidValue("A shipped value can be changed, but not removed.")
            return [NewValue(name, None)] if old else []
        value = figure.definition.parse(text)
        if old and not old.overridden and old.value != value and source == old.source:
            raise InvalidValue("Give the source of the new value.")
        source = source or self._usual_source(figure)
        if old and (old.value, old.source, old.confirmed) == (value, source, confirmed):
            return []
        return [NewValue(name, value, source, confirmed)]

    def _usual_source(self, figure: YearlyFigure) -> str:
        return f"{figure.definition.published}, for {self.year}"


@roles(*DEPARTMENT)
def set_up(request: SignedIn, year: int) -> HttpResponse:
    if year not in plan_years():
        raise Http404
    posted = request.POST if request.method == "POST" else None
    if posted is not None:
        require_role(request.user, Role.SUPERVISOR)
    form = YearForm(year, posted, request.user.is_supervisor)
    if form.is_valid():
        with refusals_on(form):
            count = set_up_year(request.user, year, form.values, form.dates())
            again = f" {counted(count, 'open filing')} will be analysed again." if count else ""
            messages.success(request, f"Plan year {year} is saved.{again}")
            return redirect(request.path)
    context = {
        "year": year,
        "neighbours": [each for each in (year - 1, year + 1) if each in plan_years()],
        "form": form,
        "missing": sum(figure.is_missing for figure in form.figures),
        "planned": planned_clock(form.season, parameters_for(year)),
    }
    return render(request, "reviews/year.html", context)


@roles(*DEPARTMENT)
def coming(request: SignedIn) -> HttpResponse:
    """From November, the rates of next year are settled and those of the year after are ahead."""
    today = timezone.localdate()
    return redirect("year", today.year + (2 if today.month >= 11 else 1))


menu("Set up a year", "coming-year", order=5, roles=DEPARTMENT, under="department")
urlpatterns = [
    path("years/", coming, name="coming-year"),
    path("years/<int:year>/", set_up, name="year"),
]
