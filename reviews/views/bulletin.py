"""The Bulletin notice of a market's proposed rates, and its wording."""

from django import forms
from django.contrib import messages
from django.http import FileResponse, Http404, HttpResponse
from django.shortcuts import redirect, render

from filings.models.people import DEPARTMENT
from filings.web.access import SignedIn, roles
from filings.web.downloads import attachment
from filings.web.refusals import refusals_on
from ratecalc.templates.vocabulary import MARKET_NAMES
from reviews.market.routes import market_route
from reviews.public import bulletin
from reviews.services.seasons import reword_notice
from reviews.web.moves import reason_field


def _fields(names: tuple[str, ...]) -> str:
    return ", ".join(f"{{{name}}}" for name in names)


class NoticeWordingForm(forms.Form):
    opening = reason_field(
        bulletin.PARTS["opening"], f"Any part may use {_fields(bulletin.OF_MARKET)}.", rows=4
    )
    filing = reason_field(bulletin.PARTS["filing"], f"Also {_fields(bulletin.OF_FILING)}.", rows=10)
    closing = reason_field(bulletin.PARTS["closing"], rows=5)


@roles(*DEPARTMENT)
def notice(request: SignedIn, year: int, market: str) -> HttpResponse:
    posted = request.POST if request.method == "POST" else None
    form = NoticeWordingForm(posted, initial=bulletin.wording_for(year))
    if form.is_valid():
        with refusals_on(form):
            reword_notice(request.user, year, form.cleaned_data)
            messages.success(request, "The wording is saved.")
            return redirect(request.path)
    context = {
        "year": year,
        "market": market,
        "market_name": MARKET_NAMES[market],
        "notice": bulletin.notice_of(year, market),
        "form": form,
    }
    return render(request, "public/bulletin.html", context)


@roles(*DEPARTMENT)
def as_word(request: SignedIn, year: int, market: str) -> FileResponse:
    drafted = bulletin.notice_of(year, market)
    if drafted is None:
        raise Http404
    return attachment(bulletin.notice_docx(drafted), bulletin.notice_name(year, market))


urlpatterns = [
    market_route("publication", "notice/", notice, "bulletin"),
    market_route("publication", "notice/word/", as_word, "bulletin-word"),
]
