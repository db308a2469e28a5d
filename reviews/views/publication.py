"""The Department's desk for releases: what is public, and what the next release would add."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.utils import timezone
from django.views.decorators.http import require_POST

from filings.fingerprints import fingerprint, posted_fingerprint
from filings.models.people import DEPARTMENT, Role
from filings.web.access import SignedIn, roles
from filings.web.navigation import menu
from filings.web.refusals import refusals_on
from ratecalc.templates.vocabulary import MARKET_NAMES
from reviews.dates import long_moment
from reviews.market.entries import filed_markets
from reviews.market.routes import market_route
from reviews.models.publication import Release, Stage
from reviews.public.pending import pending, shown_before_release
from reviews.services.releases import cancel_release, is_history_only, order_release
from reviews.web.years import page_of_years


class ReleaseForm(forms.Form):
    stage = forms.ChoiceField(
        label="What to release",
        choices=[
            (Stage.PROPOSED, "Proposed rates: each issuer's request and its summary"),
            (Stage.FINAL, "Final rates: also the decisions, and the approved premiums"),
        ],
        widget=forms.RadioSelect,
    )
    despite_undecided = forms.BooleanField(
        label="Release final rates although some filings are undecided", required=False
    )
    when = forms.ChoiceField(
        choices=[("later", "At the time below"), ("now", "Now. This cannot be undone")],
        widget=forms.RadioSelect,
    )
    at = forms.DateTimeField(
        label="Time (Eastern)",
        required=False,
        widget=forms.DateTimeInput({"type": "datetime-local"}, format="%Y-%m-%dT%H:%M"),
        help_text="It covers all that is sent or decided until then, and can be cancelled.",
    )

    def clean(self) -> None:
        when, at = self.cleaned_data.get("when"), self.cleaned_data.get("at")
        if when == "later" and not at and "at" not in self.errors:
            self.add_error("at", "Give the time of the release.")
        if when == "now" and at:
            self.add_error("at", "Clear the time to release now, or choose to release then.")


@roles(*DEPARTMENT)
def index(request: SignedIn) -> HttpResponse:
    markets = filed_markets()
    years = page_of_years(request, (each.year for each in markets))
    shown = [each for each in markets if each.year in years]
    # An old market that still has work to do must not drop out of sight.
    unfinished = [each for each in markets if each.undecided and each.year < min(years)]
    releases: dict[tuple[int, str], list[Release]] = {}
    for release in Release.objects.standing().filter(plan_year__in=years):
        releases.setdefault((release.plan_year, release.market), []).append(release)

    def of_stage(key: tuple[int, str], stage: Stage) -> list[Release]:
        return [release for release in releases.get(key, []) if release.stage == stage]

    rows = [(m, [of_stage((m.year, m.market), stage) for stage in Stage]) for m in shown]
    context = {"rows": rows, "years": years, "unfinished": unfinished}
    return render(request, "public/releases.html", context)


@roles(*DEPARTMENT)
def market(request: SignedIn, year: int, market: str) -> HttpResponse:
    form = ReleaseForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        said = form.cleaned_data
        with refusals_on(form):
            release = order_release(
                request.user,
                year,
                market,
                Stage(said["stage"]),
                said["at"],
                despite_undecided=said["despite_undecided"],
                fingerprint=posted_fingerprint(request),
            )
            when = "now" if release.at <= timezone.now() else f"from {long_moment(release.at)}"
            messages.success(request, f"{release} are public {when}.")
            return redirect("release-market", year, market)
    rows = pending(year, market)
    if not rows:
        raise Http404
    if not any(row.filing.is_open for row in rows):
        del form.fields["despite_undecided"]
    if only_history := is_history_only(year, market):
        form.fields["stage"] = forms.ChoiceField(
            label="What to release",
            choices=[(Stage.FINAL, "Final rates: these filings were loaded as approved")],
            initial=Stage.FINAL,
            widget=forms.RadioSelect,
        )
    releases = Release.objects.filter(plan_year=year, market=market).select_related("ordered_by")
    context: dict[str, Any] = {
        "year": year,
        "market": market,
        "market_name": MARKET_NAMES[market],
        "rows": rows,
        "releases": releases,
        "form": form,
        "is_history_only": only_history,
        "fingerprint": fingerprint(shown_before_release(rows)),
    }
    return render(request, "public/release.html", context)


@require_POST
@roles(Role.SUPERVISOR)
def cancel(request: SignedIn, pk: int) -> HttpResponse:
    release = get_object_or_404(Release, pk=pk)
    cancel_release(request.user, release)
    messages.success(request, "The release is cancelled.")
    return redirect("release-market", release.plan_year, release.market)


menu("Publication", "releases", order=20, roles=DEPARTMENT, under="department")
urlpatterns = [
    path("publication/", index, name="releases"),
    market_route("publication", "", market, "release-market"),
    path("publication/releases/<int:pk>/cancel/", cancel, name="release-cancel"),
]
