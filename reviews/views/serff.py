"""Carrying a letter to SERFF, and its answers back."""

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import redirect
from django.utils import timezone
from django.views.decorators.http import require_POST

from filings.models.filings import Submission
from filings.models.people import DEPARTMENT
from filings.services.drafts import uploads_from
from filings.services.submitting import obstacles
from filings.web.access import SignedIn, roles
from filings.web.downloads import attachment
from filings.web.forms import DateInput
from filings.web.refusals import refusals_on
from ratecalc.reading.intake.uploads import Upload
from reviews.models.rounds import Objection, ObjectionRound
from reviews.models.versioned import Overtaken
from reviews.rounds.letter_pdf import letter_name, objections_of
from reviews.rounds.letter_text import letter_parts, letter_text
from reviews.rounds.wording import BLANKS, form_of
from reviews.services import recorded_answers
from reviews.services.letter_form import set_form
from reviews.views.letters import letter_page
from reviews.web.access import letter_route
from reviews.web.autosave import LONGEST_TEXT, VersionedForm


def _text(label: str, help_text: str = "", *, required: bool = False) -> forms.CharField:
    widget = forms.Textarea({"rows": 4})
    return forms.CharField(
        label=label, help_text=help_text, required=required, max_length=5000, widget=widget
    )


class WordingForm(VersionedForm):
    through_serff = forms.BooleanField(label="This letter goes through SERFF", required=False)
    serff_number = forms.CharField(label="SERFF tracking number", max_length=40, required=False)
    addressee = _text("Addressee", "Below the carrier's name. Kept for its next letters.")
    opening = _text("Opening", required=True)
    closing = _text("Closing", required=True)
    make_usual = forms.BooleanField(
        label="Make these the Department's usual opening and closing", required=False
    )
    signature = _text(
        "Signature block", "Kept for your next letters. Empty gives the sender's name."
    )


class AnswersForm(forms.Form):
    received_on = forms.DateField(
        label="Day received", widget=DateInput, initial=timezone.localdate
    )
    with_revision = forms.BooleanField(required=False, initial=True)

    def answer_field(self, objection: Objection, proposed: str) -> forms.BoundField:
        name = f"answer-{objection.number}"
        self.fields[name] = forms.CharField(
            max_length=LONGEST_TEXT,
            initial=proposed,
            widget=forms.Textarea(
                {"rows": 6, "aria-label": f"Answer to objection {objection.number}"}
            ),
        )
        return self[name]


@roles(*DEPARTMENT)
def wording(request: SignedIn, letter: ObjectionRound) -> HttpResponse:
    if not letter.is_draft and request.method != "POST":
        return redirect(letter)
    initial = form_of(letter, request.user)._asdict() | {"version": letter.version}
    form = WordingForm(request.POST or None, initial=initial)
    if form.is_valid():
        with refusals_on(form):
            try:
                set_form(request.user, letter, **form.cleaned_data)
            except Overtaken as clash:
                form = WordingForm(form.cleaned_data | {"version": clash.version})
                form.add_error(None, f"{clash} Save again to use what is below.")
            else:
                messages.success(request, "The letter's address and wording are saved.")
                return redirect(letter)
    return _page(request, letter, "wording", form=form, blanks=BLANKS)


def as_text(request: SignedIn, letter: ObjectionRound) -> HttpResponseBase:
    if "download" in request.GET:
        return attachment(letter_text(letter).encode(), letter_name(letter, "txt"))
    return _page(request, letter, "text", parts=letter_parts(letter))


@require_POST
@roles(*DEPARTMENT)
def read_response(request: SignedIn, letter: ObjectionRound) -> HttpResponse:
    uploads = list(uploads_from(request.FILES.getlist("files")))
    if pasted := request.POST.get("pasted", "").strip():
        uploads.append(Upload("Response letter, pasted.txt", pasted.encode()))
    recorded_answers.read_response(request.user, letter, uploads)
    return redirect(letter.url("record-answers"))


@roles(*DEPARTMENT)
def record_answers(request: SignedIn, letter: ObjectionRound) -> HttpResponse:
    if not letter.is_open and request.method != "POST":
        return redirect(letter)
    form, proposed = AnswersForm(request.POST or None), recorded_answers.proposed_answers(letter)
    rows = [(o, form.answer_field(o, proposed.get(o.number, ""))) for o in objections_of(letter)]
    revision = letter.filing.submissions.visible_to(request.user).drafts().first()
    if form.is_valid():
        said = form.cleaned_data
        answers = {objection.number: said[field.name] for objection, field in rows}
        along = revision if said["with_revision"] else None
        with refusals_on(form):
            recorded_answers.record_answers(
                request.user, letter, answers, said["received_on"], along
            )
            messages.success(request, f"The answers to letter {letter.number} are recorded.")
            return redirect(letter)
    return _page(
        request,
        letter,
        "record",
        form=form,
        rows=rows,
        found=len(proposed),
        files=letter.response_files.filter(set_aside=False),
        revision=revision,
        obstacles=revision and obstacles(revision),
    )


def _page(request: SignedIn, letter: ObjectionRound, name: str, **context: object) -> HttpResponse:
    latest: Submission = letter.filing.latest or letter.submission
    return letter_page(request, latest, letter, f"reviews/letters/{name}.html", context)


urlpatterns = [
    letter_route("wording/", wording, "letter-wording"),
    letter_route("text/", as_text, "letter-text"),
    letter_route("answers/read/", read_response, "read-response"),
    letter_route("answers/record/", record_answers, "record-answers"),
]
