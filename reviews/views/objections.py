"""What a reviewer does to one objection."""

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_POST

from filings.errors import Refused
from filings.models.filings import Submission
from filings.models.people import REVIEWERS
from filings.web.access import SignedIn, roles
from filings.web.navigation import submission_route
from filings.web.refusals import go
from reviews.models.rounds import ObjectionRound
from reviews.rounds.drafting import LONGEST_TITLE
from reviews.services import objections
from reviews.web.access import letter_route, objection_in
from reviews.web.autosave import VersionedForm, autosave, cleaned, not_saved, text_field


class NewObjectionForm(forms.Form):
    title = forms.CharField(max_length=LONGEST_TITLE, required=False)
    text = text_field(required=False)
    figure = forms.CharField(max_length=500, required=False)


class ObjectionForm(VersionedForm):
    title = forms.CharField(max_length=LONGEST_TITLE, required=False)
    text = text_field(required=False)


class NumberForm(forms.Form):
    number = forms.IntegerField(min_value=0)


class NoteForm(forms.Form):
    note = text_field(required=False)


@require_POST
@roles(*REVIEWERS)
def add(request: SignedIn, submission: Submission) -> HttpResponse:
    try:
        said = cleaned(NewObjectionForm(request.POST))
        objection = objections.add_objection(request.user, submission, **said)
    except Refused as refusal:
        return not_saved(request, refusal)
    return go(request, objection.get_absolute_url())


@require_POST
def add_finding(request: SignedIn, submission: Submission, pk: int) -> HttpResponse:
    return redirect(objections.add_finding(request.user, submission, pk))


@require_POST
@roles(*REVIEWERS)
def edit(request: SignedIn, letter: ObjectionRound, pk: int) -> HttpResponse:
    objection, form = objection_in(letter, pk), ObjectionForm(request.POST)
    return autosave(
        request, form, lambda **said: objections.edit_objection(request.user, objection, **said)
    )


@require_POST
@roles(*REVIEWERS)
def move(request: SignedIn, letter: ObjectionRound, pk: int) -> HttpResponse:
    said = cleaned(NumberForm(request.POST))
    return redirect(objections.move_objection(request.user, objection_in(letter, pk), **said))


@require_POST
@roles(*REVIEWERS)
def remove(request: SignedIn, letter: ObjectionRound, pk: int) -> HttpResponse:
    objection = objection_in(letter, pk)
    objections.remove_objection(request.user, objection, **cleaned(VersionedForm(request.POST)))
    return redirect(objection)


@require_POST
@roles(*REVIEWERS)
def resolve(request: SignedIn, letter: ObjectionRound, pk: int) -> HttpResponse:
    objection = objection_in(letter, pk)
    try:
        objections.resolve(request.user, objection, **cleaned(NoteForm(request.POST)))
    except Refused as refusal:
        return not_saved(request, refusal)
    return redirect(objection)


@require_POST
def reopen(request: SignedIn, letter: ObjectionRound, pk: int) -> HttpResponse:
    return redirect(objections.reopen(request.user, objection_in(letter, pk)))


@require_POST
def follow_up(request: SignedIn, letter: ObjectionRound, pk: int) -> HttpResponse:
    objection = objection_in(letter, pk)
    try:
        sequel = objections.follow_up(request.user, objection, **cleaned(NoteForm(request.POST)))
    except Refused as refusal:
        return not_saved(request, refusal)
    if sequel.text:
        return redirect(objection)
    messages.info(request, f"Write the follow-up, which is objection {sequel.number}.")
    return redirect(sequel)


urlpatterns = [
    submission_route("objections/add/", add, "add-objection"),
    submission_route("objections/add/<int:pk>/", add_finding, "object-to-finding"),
    letter_route("objections/<int:pk>/edit/", edit, "edit-objection"),
    letter_route("objections/<int:pk>/move/", move, "move-objection"),
    letter_route("objections/<int:pk>/remove/", remove, "remove-objection"),
    letter_route("objections/<int:pk>/resolve/", resolve, "resolve-objection"),
    letter_route("objections/<int:pk>/reopen/", reopen, "reopen-objection"),
    letter_route("objections/<int:pk>/follow-up/", follow_up, "follow-up-objection"),
]
