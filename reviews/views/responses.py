"""What an actuary does with a letter: answers, attachments, disclosures and the one send."""

from functools import partial

from django import forms
from django.contrib import messages
from django.http import FileResponse, Http404, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_POST

from filings.fingerprints import posted_fingerprint
from filings.models.filings import Submission
from filings.models.people import FILERS, Role
from filings.services.drafts import uploads_from
from filings.web.access import SignedIn, roles, submission_for
from filings.web.downloads import attachment, stored_attachment
from filings.web.navigation import submission_route
from reviews.models.rounds import ObjectionRound
from reviews.rounds.letter_pdf import answers_file
from reviews.services import responses
from reviews.services.disclosures import disclose
from reviews.web.access import attachment_in, letter_route, objection_in
from reviews.web.autosave import VersionedForm, autosave, cleaned, text_field


class AnswerForm(VersionedForm):
    text = text_field(required=False)


class SendAnswersForm(forms.Form):
    revision = forms.IntegerField(min_value=1, required=False)
    revision_seen = forms.CharField(required=False, empty_value=None)
    may_repeat = forms.BooleanField(required=False)


class DisclosureForm(VersionedForm):
    driver = forms.CharField()
    analysis = forms.IntegerField()
    objection_id = forms.IntegerField(required=False)
    reason = text_field(required=False)


@require_POST
@roles(Role.ACTUARY)
def answer(request: SignedIn, letter: ObjectionRound, pk: int) -> HttpResponse:
    objection, form = objection_in(letter, pk), AnswerForm(request.POST)
    save = partial(responses.save_answer, request.user, objection)
    return autosave(request, form, save, partial(responses.answer_as_shown, objection))


@require_POST
def attach(request: SignedIn, letter: ObjectionRound, pk: int) -> HttpResponse:
    objection = objection_in(letter, pk)
    responses.attach(request.user, objection, uploads_from(request.FILES.getlist("files")))
    return redirect(objection)


@require_POST
def detach(request: SignedIn, letter: ObjectionRound, pk: int) -> HttpResponse:
    file = attachment_in(request.user, letter, pk)
    responses.remove_attachment(request.user, file)
    return redirect(file.response.objection)


def download(request: SignedIn, letter: ObjectionRound, pk: int) -> FileResponse:
    file = attachment_in(request.user, letter, pk)
    responses.log_download(request.user, file)
    return stored_attachment(file.sha256, file.name)


def as_pdf(request: SignedIn, letter: ObjectionRound) -> FileResponse:
    if not letter.answered_at:
        raise Http404
    return attachment(*answers_file(letter))


@require_POST
@roles(Role.ACTUARY)
def send(request: SignedIn, letter: ObjectionRound) -> HttpResponse:
    said = cleaned(SendAnswersForm(request.POST))
    number = said.pop("revision")
    revision = submission_for(request.user, letter.filing_id, number) if number else None
    responses.send_answers(request.user, letter, revision, **said, seen=posted_fingerprint(request))
    along = f" and submission {number}" if number else ""
    messages.success(request, f"Your answers{along} have been sent to the Department.")
    return redirect(letter)


@require_POST
@roles(*FILERS)
def explain_change(request: SignedIn, submission: Submission) -> HttpResponse:
    form = DisclosureForm(request.POST)
    return autosave(request, form, lambda **said: disclose(request.user, submission, **said))


urlpatterns = [
    letter_route("objections/<int:pk>/answer/", answer, "answer-objection"),
    letter_route("objections/<int:pk>/attach/", attach, "attach-to-answer"),
    letter_route("attachments/<int:pk>/", download, "download-attachment"),
    letter_route("attachments/<int:pk>/remove/", detach, "remove-attachment"),
    letter_route("answers/pdf/", as_pdf, "answers-pdf"),
    letter_route("answers/send/", send, "send-answers"),
    submission_route("disclose/", explain_change, "disclose"),
]
