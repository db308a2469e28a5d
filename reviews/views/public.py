"""The public's pages: no sign-in, and only what `reviews.public` gives."""

from typing import Any

from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import path
from django.views.decorators.http import require_http_methods, require_safe

from filings.errors import Refused
from filings.web.clients import client_address
from filings.web.downloads import attachment, stored_attachment
from filings.web.navigation import menu
from ratecalc.pennsylvania.counties import COUNTIES
from ratecalc.templates.vocabulary import MARKET_NAMES
from reviews.market.routes import market_route
from reviews.models.publication import Release
from reviews.public.documents import released_documents
from reviews.public.listings import (
    Listing,
    listing_of,
    listings,
    market_changes,
    not_averaged,
    published_steps,
)
from reviews.public.packet import public_packet
from reviews.public.summary import summary_context
from reviews.services.comments import TooManyComments, add_comment
from reviews.services.public_record import LONGEST_PUBLIC_TEXT
from reviews.web.years import page_of_years


class CommentForm(forms.Form):
    text = forms.CharField(
        label="Your comment",
        max_length=LONGEST_PUBLIC_TEXT,
        widget=forms.Textarea({"rows": 6}),
        help_text="Leave out health information and policy numbers.",
    )
    name = forms.CharField(label="Your name (optional)", max_length=100, required=False)
    county = forms.ChoiceField(
        label="Your county (optional)",
        choices=[("", ""), *((county.name, county.name) for county in COUNTIES)],
        required=False,
    )


@login_not_required
@require_safe
def index(request: HttpRequest) -> HttpResponse:
    releases = Release.objects.in_effect()
    years = page_of_years(request, releases.values_list("plan_year", flat=True))
    furthest: dict[tuple[int, str], Release] = {}
    # "final" sorts before "proposed".
    releases = releases.filter(plan_year__in=years).order_by("-plan_year", "market", "stage", "-at")
    for release in releases:
        furthest.setdefault((release.plan_year, release.market), release)
    return render(request, "public/index.html", {"releases": furthest.values(), "years": years})


@login_not_required
@require_safe
def market(request: HttpRequest, year: int, market: str) -> HttpResponse:
    if not Release.objects.last_moment(year, market, None):
        raise Http404
    listed = listings(year, market)
    requested, approved = market_changes(listed)
    context = {
        "year": year,
        "market_name": MARKET_NAMES[market],
        "listings": listed,
        "requested": requested,
        "approved": approved,
        "not_averaged": not_averaged(listed),
    }
    return render(request, "public/market.html", context)


@login_not_required
@require_http_methods(["GET", "HEAD", "POST"])
def filing(request: HttpRequest, filing_id: int) -> HttpResponse:
    listing = _listing(filing_id)
    form = CommentForm(request.POST if request.method == "POST" else None)
    status: dict[str, Any] = {"status": 400 if form.errors else 200}
    if form.is_valid():
        try:
            add_comment(filing_id, client_address(request), **form.cleaned_data)
        except Refused as refusal:
            form.add_error(None, str(refusal))
            status = {"status": 409}
            if isinstance(refusal, TooManyComments):
                status = {"status": 429, "headers": {"Retry-After": refusal.seconds}}
        else:
            messages.success(request, "Thank you. Your comment has gone to the filing's reviewer.")
            return redirect(f"{listing.url}#main")
    context = summary_context(listing) | {"form": form, "steps": published_steps(filing_id)}
    page = render(request, "public/filing.html", context)
    return HttpResponse(page.content, **status)


@login_not_required
@require_safe
def document(request: HttpRequest, filing_id: int, pk: int) -> FileResponse:
    for released in released_documents(_listing(filing_id).submission):
        if released.version.pk == pk:
            return stored_attachment(released.version.sha256, released.version.name)
    raise Http404


@login_not_required
@require_safe
def packet(request: HttpRequest, filing_id: int) -> HttpResponseBase:
    listing = _listing(filing_id)
    if not (released := released_documents(listing.submission)):
        raise Http404
    title = f"Public documents of {listing.filing}"
    try:
        return attachment(public_packet(title, released), f"{title}.pdf")
    except Refused as refusal:
        messages.error(request, str(refusal))
        return redirect(listing.url)


def _listing(filing_id: int) -> Listing:
    if listing := listing_of(filing_id):
        return listing
    raise Http404


menu("Published rates", "public-index", order=80, roles=None)
urlpatterns = [
    path("public/", index, name="public-index"),
    market_route("public", "", market, "public-market"),
    path("public/filings/<int:filing_id>/", filing, name="public-filing"),
    path("public/filings/<int:filing_id>/documents/<int:pk>/", document, name="public-document"),
    path("public/filings/<int:filing_id>/packet/", packet, name="public-packet"),
]
