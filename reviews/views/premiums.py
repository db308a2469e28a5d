"""The public's premium look-up."""

from datetime import date
from typing import Any

from django import forms
from django.contrib.auth.decorators import login_not_required
from django.forms import BoundField
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path
from django.views.decorators.http import require_safe

from ratecalc.pennsylvania.counties import COUNTIES, find_county
from ratecalc.rating.household import PARENTS, RELATIONSHIPS, Member, may_be_parents
from ratecalc.templates.vocabulary import INDIVIDUAL, MARKET_NAMES
from reviews.models.approved_rates import ApprovedRate
from reviews.models.publication import Release, Stage
from reviews.rates.quotes import NOT_A_ZIP_CODE, OLDEST, ZIP_CODE, quote
from reviews.web.years import YEARS_SHOWN

MOST_PEOPLE, PEOPLE_SHOWN = 12, 4
_NUMBERS = range(1, MOST_PEOPLE + 1)

Coverages = dict[str, tuple[str, date]]


class HouseholdForm(forms.Form):
    coverage = forms.ChoiceField(label="Coverage")
    county = forms.ChoiceField(
        label="County",
        choices=[("", "Choose a county"), *((county.name, county.name) for county in COUNTIES)],
        help_text="Where you live; for a small group, where the employer is.",
    )
    zip_code = forms.RegexField(
        ZIP_CODE,
        label="ZIP code (optional)",
        required=False,
        strip=True,
        help_text="Some plans are sold in only part of a county.",
        error_messages={"invalid": NOT_A_ZIP_CODE},
        widget=forms.TextInput({"inputmode": "numeric", "autocomplete": "postal-code", "size": 10}),
    )

    def __init__(self, coverages: Coverages, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["coverage"] = forms.ChoiceField(
            choices=[
                (key, f"{MARKET_NAMES[market]}, from {day:%B %Y}")
                for key, (market, day) in coverages.items()
            ]
        )
        for n in _NUMBERS:
            self.fields[f"age{n}"] = forms.IntegerField(
                label=f"Age of person {n}", min_value=0, max_value=OLDEST, required=False
            )
            self.fields[f"tobacco{n}"] = forms.BooleanField(label=f"Person {n}", required=False)
            self.fields[f"relationship{n}"] = forms.ChoiceField(
                label=f"Who person {n} is",
                choices=[("", "Who?"), *((each, each.capitalize()) for each in RELATIONSHIPS)],
                required=False,
            )

    def people(self) -> list[tuple[BoundField, BoundField]]:
        return [(self[f"age{n}"], self[f"tobacco{n}"]) for n in _NUMBERS]

    def rows(self) -> list[tuple[BoundField, ...]]:
        return [(*each, self[f"relationship{n}"]) for n, each in enumerate(self.people(), 1)]

    def is_large(self) -> bool:
        return any(age.value() or age.errors for age, _ in self.people()[PEOPLE_SHOWN:])

    def clean(self) -> None:
        said = self.cleaned_data
        members: list[Member] = []
        unsaid = {}
        for n in _NUMBERS:
            age, tobacco = said.get(f"age{n}"), said[f"tobacco{n}"]
            if age is not None:
                if not (relationship := said.get(f"relationship{n}")):
                    unsaid[len(members)] = f"relationship{n}"
                members.append(Member(age, tobacco, child=relationship not in PARENTS))
            elif tobacco and f"age{n}" in said:
                self.add_error(f"age{n}", "Give this person's age.")
        if doubtful := may_be_parents(members, unsaid):
            self.add_error(
                None,
                "Only three children under 21 are charged, but a subscriber or spouse always is.",
            )
            for place in doubtful:
                self.add_error(
                    unsaid[place], "Say whether this is the subscriber, spouse or child."
                )
        if not members and not self.errors:
            self.add_error(None, "Give the age of at least one person.")
        said["members"] = members


@login_not_required
@require_safe
def premiums(request: HttpRequest) -> HttpResponse:
    coverages = _coverages(request.GET.get("coverage", ""))
    asked = request.GET if "county" in request.GET else None
    form = HouseholdForm(coverages, asked, initial={"coverage": request.GET.get("coverage")})
    context: dict[str, Any] = {"form": form if coverages else None}
    if form.is_valid() and (county := find_county(form.cleaned_data["county"])):
        market, day = coverages[form.cleaned_data["coverage"]]
        zip_code = form.cleaned_data["zip_code"][:5]
        quotes = quote(
            ApprovedRate.objects.public_in(day.year, market),
            county,
            day,
            market,
            form.cleaned_data["members"],
            zip_code,
        )
        context |= {"county": county, "zip_code": zip_code, "day": day, "quotes": quotes}
    return render(request, "public/premiums.html", context)


def _coverages(asked: str) -> Coverages:
    """Individual rates hold for a year; small-group rates may change each quarter.

    An earlier year is offered only to those who come from its own page.
    """
    final = Release.objects.in_effect().filter(stage=Stage.FINAL).order_by("market", "-plan_year")
    released = list(final.values_list("market", "plan_year"))
    latest = sorted({year for _, year in released})[-YEARS_SHOWN:]
    return {
        f"{market}-{year}-{month:02}": (market, date(year, month, 1))
        for market, year in released
        if year in latest or f"-{year}-" in asked
        for month in ((1,) if market == INDIVIDUAL else (1, 4, 7, 10))
    }


urlpatterns = [path("public/premiums/", premiums, name="public-premiums")]
