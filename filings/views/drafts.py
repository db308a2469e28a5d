"""Preparing a submission: uploading files, and sending or entering them."""

from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_POST

from filings.errors import Refused
from filings.fingerprints import fingerprint, posted_fingerprint
from filings.models.filings import Submission
from filings.models.people import FILERS, Carrier, User
from filings.services import drafts, submitting
from filings.services.details import set_details
from filings.services.discarding import discard_draft
from filings.web.access import SignedIn, roles
from filings.web.forms import DateInput
from filings.web.navigation import filing_page, submission_route, tab
from filings.web.refusals import go, refusals_on
from ratecalc.templates.vocabulary import MARKET_NAMES


class DetailsForm(forms.Form):
    carrier = forms.ModelChoiceField(Carrier.objects.none(), empty_label=None)
    market = forms.ChoiceField(choices=[("", "Choose"), *MARKET_NAMES.items()])
    effective_date = forms.DateField(widget=DateInput)
    serff_number = forms.CharField(label="SERFF tracking number", max_length=40, required=False)
    received_on = forms.DateField(label="Day received", widget=DateInput)

    def __init__(self, user: User, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["carrier"].queryset = Carrier.objects.visible_to(user)  # type: ignore[attr-defined]
        if not user.in_department:
            del self.fields["received_on"]


class ReceiptForm(forms.Form):
    received_on = forms.DateField(required=False)
    may_repeat = forms.BooleanField(required=False)


@roles(*FILERS)
def draft(request: SignedIn, submission: Submission) -> HttpResponse:
    if request.method == "POST" and submission.by_department != request.user.in_department:
        raise PermissionDenied
    if not submission.is_draft:
        return redirect(submission)
    filing = submission.filing
    initial = {name: getattr(filing, name) for name in DetailsForm.base_fields}
    form = DetailsForm(request.user, request.POST or None, initial=initial)
    if form.is_valid():
        with refusals_on(form):
            set_details(request.user, filing, **form.cleaned_data)
            messages.success(request, "The details are saved.")
            return redirect(submission)
    # Taken before the files are listed, so that a change in between is refused, never sent unseen.
    seen = fingerprint(submitting.draft_as_shown(submission))
    documents = list(submission.documents.defer("pages"))
    current = [document for document in documents if not document.set_aside]
    context = {
        "form": form,
        "fingerprint": seen,
        "documents": current,
        "rival_documents": drafts.rival_documents(current),
        "repeats": submitting.repeats_latest(submission),
        "unread": sum(bool(document.error) for document in current),
        "nothing_read": not any(document.was_read for document in current),
        "set_aside": [document for document in documents if document.set_aside],
        "obstacles": submitting.obstacles(submission),
        "rival": filing.is_draft and submitting.standing_rival(filing),
    }
    return filing_page(request, submission, "filings/draft.html", context)


@roles(*FILERS)
def revise(request: SignedIn, submission: Submission) -> HttpResponse:
    if begun := submission.filing.submissions.visible_to(request.user).drafts().first():
        return redirect(begun)
    return filing_page(request, submission, "filings/revise.html")


@require_POST
def upload(request: SignedIn, submission: Submission) -> HttpResponse:
    uploads = drafts.uploads_from(request.FILES.getlist("files"))
    return go(request, drafts.add_files(request.user, submission.filing, uploads).url("draft"))


@require_POST
@roles(*FILERS)
def remove(request: SignedIn, submission: Submission, pk: int) -> HttpResponse:
    drafts.remove_document(request.user, get_object_or_404(submission.documents, pk=pk))
    return redirect(submission)


@require_POST
@roles(*FILERS)
def restore(request: SignedIn, submission: Submission, pk: int) -> HttpResponse:
    make_it_count = drafts.choose_document if "alone" in request.POST else drafts.restore_document
    make_it_count(request.user, get_object_or_404(submission.documents, pk=pk))
    return redirect(submission)


@require_POST
def discard(request: SignedIn, submission: Submission) -> HttpResponse:
    discard_draft(request.user, submission, posted_fingerprint(request))
    messages.success(request, "The draft is discarded.")
    return redirect(submission.filing.latest or "home")


@require_POST
def submit(request: SignedIn, submission: Submission) -> HttpResponse:
    form = ReceiptForm(request.POST)
    if not form.is_valid():
        raise Refused("Give the day received as a date.")
    sent = submitting.submit(
        request.user, submission, **form.cleaned_data, seen=posted_fingerprint(request)
    )
    done = f"entered for {sent.filing.carrier}" if sent.by_department else "sent to the Department"
    messages.success(request, f"{sent} has been {done.rstrip('.')}.")
    return redirect(sent)


def _can_revise(user: User, submission: Submission) -> bool:
    return user.role in FILERS and submission.filing.is_open and not submission.is_draft


urlpatterns = [
    tab("draft", draft, "Draft", order=0, shown=lambda user, submission: submission.is_draft),
    tab("revise", revise, "Revise", order=200, shown=_can_revise),
    submission_route("upload/", upload, "upload"),
    submission_route("documents/<int:pk>/remove/", remove, "remove-document"),
    submission_route("documents/<int:pk>/restore/", restore, "restore-document"),
    submission_route("discard/", discard, "discard-draft"),
    submission_route("submit/", submit, "submit"),
]
