"""Finding a letter, a part of one or a public version that the person asking may see."""

from typing import Any

from django.http import FileResponse, Http404
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404
from django.urls import URLPattern, path

from filings.models.documents import Document
from filings.models.filings import Submission
from filings.models.people import User
from filings.web.access import SignedIn, View
from filings.web.downloads import stored_attachment
from reviews.models.rounds import Attachment, Objection, ObjectionRound
from reviews.public.documents import standing_of
from reviews.services.public_record import log_version_access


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


def document_for(user: User, submission: Submission, pk: int) -> Document:
    return get_object_or_404(submission.documents.visible_to(user).current().defer("pages"), pk=pk)


def version_download(user: User, document: Document) -> FileResponse:
    version = standing_of(document).version
    if version is None:
        raise Http404
    log_version_access(user, document, version)
    return stored_attachment(version.sha256, version.name)
