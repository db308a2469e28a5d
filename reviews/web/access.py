"""Finding a letter, or a part of one, that the person asking may see."""

from typing import Any

from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404
from django.urls import URLPattern, path

from filings.models.people import User
from filings.web.access import SignedIn, View
from reviews.models.rounds import Attachment, Objection, ObjectionRound


def letter_for(user: User, filing_id: int, number: int) -> ObjectionRound:
    letters = ObjectionRound.objects.visible_to(user)
    related = letters.select_related("filing__carrier", "submission__analysis")
    return get_object_or_404(related, filing_id=filing_id, number=number)


def objection_in(letter: ObjectionRound, pk: int) -> Objection:
    return get_object_or_404(letter.objections, pk=pk)


def attachment_in(user: User, letter: ObjectionRound, pk: int) -> Attachment:
    visible = Attachment.objects.visible_to(user)
    return get_object_or_404(visible, response__objection__round=letter, pk=pk)


def letter_route(route: str, view: View, name: str) -> URLPattern:
    """Below /filings/ID/letters/NUMBER/. The view gets a letter that its user may see."""

    def find(request: SignedIn, filing_id: int, number: int, **more: Any) -> HttpResponseBase:
        return view(request, letter_for(request.user, filing_id, number), **more)

    return path(f"filings/<int:filing_id>/letters/<int:number>/{route}", find, name=name)
