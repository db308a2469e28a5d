"""Print beside what was read from it, and a packet's split."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import FileResponse, Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.http import urlencode
from django.views.decorators.http import require_POST

from filings.errors import Refused
from filings.fingerprints import fingerprint, posted_fingerprint
from filings.models.documents import Document
from filings.models.filings import Submission
from filings.models.people import REVIEWERS, Role
from filings.printed import checks_of
from filings.printed_rates import RATE, RateRow
from filings.services import packets
from filings.services.access_log import log_opening
from filings.services.guards import require_role
from filings.web.access import SignedIn, roles
from filings.web.downloads import attachment
from filings.web.navigation import filing_page, submission_route
from filings.web.printed import PrintPage, picture_of
from filings.web.printed_rates import RateForm
from ratecalc.core.wording import counted
from ratecalc.reading.intake.errors import UnreadableFile
from ratecalc.reading.packet import PART_NAMES, PacketPart

_LONGEST_CORRECTION = 200


class PartForm(forms.Form):
    kind = forms.ChoiceField(label="Document", choices=[("", ""), *PART_NAMES.items()])
    title = forms.CharField(max_length=300, required=False)
    first = forms.IntegerField(min_value=1, label="From")
    skip = forms.IntegerField(min_value=0, required=False, label="Lines down")
    last = forms.IntegerField(min_value=1, label="To")
    submission = forms.IntegerField(min_value=1, max_value=packets.MOST_PARTS)
    dated = forms.DateField(required=False, widget=forms.DateInput({"type": "date"}, "%Y-%m-%d"))
    redacted = forms.BooleanField(required=False)

    @property
    def part(self) -> PacketPart:
        given = {name: self.cleaned_data[name] for name in PacketPart._fields}
        return PacketPart(**given | {"skip": given["skip"] or 0})


PartForms = forms.formset_factory(
    PartForm, extra=3, can_delete=True, max_num=packets.MOST_PARTS, absolute_max=packets.MOST_PARTS
)


def printed(request: SignedIn, submission: Submission, pk: int) -> HttpResponse:
    if request.method == "POST":
        require_role(request.user, *REVIEWERS)
    document = _find(request, submission, pk)
    if not document.has_print:
        return redirect(document)
    refusal = ""
    if request.method == "POST":
        try:
            count = packets.check_figures(
                request.user, document, _said(request), _number(request, "at")
            )
        except Refused as refused:
            refusal = str(refused)
        else:
            done = f"Saved {counted(count, 'figure')}. The filing is analysed again."
            messages.success(request, done if count else "Nothing was changed.")
            return redirect(request.get_full_path())
    return _beside_its_page(request, document, refusal)


@require_POST
@roles(*REVIEWERS)
def correct_rate(request: SignedIn, submission: Submission, pk: int) -> HttpResponse:
    document = _find(request, submission, pk)
    back = f"{submission.url('document-print', pk)}?place={_number(request, 'place')}"
    if "undo" in request.POST:
        cells = (cell for key, cell, _ in checks_of(document) if key == RATE)
        if (cell := request.POST["undo"]) in set(cells):
            packets.correct_rate(request.user, document, RateRow.parse(str(cell)), None)
    else:
        if not (form := RateForm(document, request.POST)).is_valid():
            raise Refused("Nothing was saved. Choose a plan, area and age, and type the rate.")
        try:
            packets.correct_rate(request.user, document, form.row, form.cleaned_data["printed"])
        except Refused as refused:
            messages.error(request, f"Nothing was saved. {refused}")
            return redirect(f"{back}&{urlencode({'rate': form.row.cell})}")
    messages.success(request, "The rate is saved. The filing is analysed again.")
    return redirect(back)


def _beside_its_page(request: SignedIn, document: Document, refusal: str) -> HttpResponse:
    log_opening(request.user, document)
    place, quarters = _number(request, "place"), _number(request, "turn") % 4
    cell, table = request.GET.get("cell", ""), request.GET.get("table", "")
    context = PrintPage(document, place, cell, quarters, table).context() | {"refusal": refusal}
    if context["rates"]:
        context["rate_form"] = RateForm(document, row=request.GET.get("rate", ""))
    context["rows"] = [
        (entry, entry.figure.id in request.POST.getlist("right"), _typed(request, entry.figure.id))
        for entry in context["listed"]
    ]
    return _page(request, document, "filings/print.html", context)


def picture(request: SignedIn, submission: Submission, pk: int) -> FileResponse:
    document, page = _find(request, submission, pk), _number(request, "page") or 1
    if page > len(document.pages):
        raise Http404
    try:
        drawn = picture_of(document.sha256, page, _number(request, "turn") % 4)
    except UnreadableFile as error:
        raise Http404 from error
    log_opening(request.user, document)
    response = attachment(drawn, f"Page {page}.png")
    response["Content-Type"] = "image/png"
    return response


@require_POST
@roles(Role.SUPERVISOR)
def confirm_rates(request: SignedIn, submission: Submission, pk: int) -> HttpResponse:
    document = _find(request, submission, pk)
    if is_withdrawn := "withdraw" in request.POST:
        packets.withdraw_confirmation(request.user, document)
    else:
        packets.confirm_rates(request.user, document, request.POST.get("digest", ""))
    done = "no longer confirmed" if is_withdrawn else "confirmed"
    messages.success(request, f"The rates are {done}. The filing is analysed again.")
    return redirect(document)


@roles(*REVIEWERS)
def split(request: SignedIn, submission: Submission, pk: int) -> HttpResponse:
    document = _find(request, submission, pk)
    if not (parts := packets.parts_of(document)):
        return redirect(document)
    seen, refusal = posted_fingerprint(request), ""
    is_reset = "reset" in request.POST
    if request.method == "POST" and not is_reset:
        rows = PartForms(request.POST)
    else:
        rows = PartForms(initial=[part._asdict() for part in parts])
    if is_reset or rows.is_valid():
        kept = (row.part for row in rows if row.cleaned_data and row not in rows.deleted_forms)
        try:
            packets.correct_split(request.user, document, None if is_reset else list(kept), seen)
        except Refused as refused:
            refusal = str(refused)
        else:
            messages.success(request, "The split is saved.")
            return redirect(document)
    for number, row in enumerate(rows, 1):
        for field in row:
            field.field.widget.attrs["aria-label"] = f"{field.label}, part {number}"
    log_opening(request.user, document)
    context = {"rows": rows, "refusal": refusal}
    context["fingerprint"] = fingerprint(packets.split_shown(document))
    return _page(request, document, "filings/split.html", context)


def _said(request: SignedIn) -> dict[str, str | None]:
    said: dict[str, str | None] = dict.fromkeys(request.POST.getlist("right"), "")
    for name in request.POST:
        if name.startswith("value-") and (text := _typed(request, name.removeprefix("value-"))):
            said[name.removeprefix("value-")] = text
    return said | dict.fromkeys(request.POST.getlist("undo"))


def _typed(request: SignedIn, id: str) -> str:
    text = request.POST.get(f"value-{id}", "").replace("\0", "").strip()
    return text[:_LONGEST_CORRECTION]


def _find(request: SignedIn, submission: Submission, pk: int) -> Document:
    return get_object_or_404(submission.documents.visible_to(request.user), pk=pk)


def _number(request: SignedIn, name: str) -> int:
    text = request.GET.get(name, "")
    return int(text) if text.isascii() and text.isdigit() and len(text) < 10 else 0


def _page(
    request: SignedIn, document: Document, template: str, context: dict[str, Any]
) -> HttpResponse:
    submission = document.submission
    may_settle = packets.may_settle(request.user, submission.filing) and not document.set_aside
    # The notice of a running analysis reloads its page, and would lose what is being typed.
    context |= {"document": document, "may_settle": may_settle, "job": None}
    response = filing_page(request, submission, template, context, under="documents")
    response["Cache-Control"] = "private, no-store"
    return response


urlpatterns = [
    submission_route("documents/<int:pk>/print/", printed, "document-print"),
    submission_route("documents/<int:pk>/print/rates/", confirm_rates, "confirm-rates"),
    submission_route("documents/<int:pk>/print/rates/correct/", correct_rate, "correct-rate"),
    submission_route("documents/<int:pk>/picture/", picture, "document-picture"),
    submission_route("documents/<int:pk>/split/", split, "document-split"),
]
