"""Where the Department settles what the readers did not understand."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import FileResponse, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.views.decorators.http import require_POST

from filings.labels import OpenLabel, new_labels, open_labels, preview
from filings.models.filings import Submission
from filings.models.labels import BlankTemplate, Mapping, Reach
from filings.models.people import DEPARTMENT, REVIEWERS, Role
from filings.services.access_log import log_opening
from filings.services.guards import require_role
from filings.services.labels import add_template, map_label, undo_mapping
from filings.services.packets import may_settle
from filings.web.access import SignedIn, roles
from filings.web.downloads import attachment
from filings.web.labels import MappingForm, sheet_around
from filings.web.navigation import filing_page, menu, submission_route
from filings.web.refusals import back, refusals_on
from ratecalc.reading.intake.uploads import Upload

_LISTED = 500


class TemplateForm(forms.Form):
    file = forms.FileField(label="A blank URRT, or blank exhibits")


@roles(*REVIEWERS)
def labels(request: SignedIn, submission: Submission) -> HttpResponse:
    listed, filing = open_labels(submission), submission.filing
    reaches = list(Reach)[::-1] if request.user.role == Role.SUPERVISOR else [Reach.FILING]
    if filing.is_closed:
        reaches = [Reach.FILING]
    form, found = _form(request, listed, reaches)
    if form is None:
        used = submission.analysis.report.get("labels", []) if submission.analysis else []
        context: dict[str, Any] = {
            "doubts": [each for each in listed if not each.read_as],
            "inferred": [each for each in listed if each.read_as],
            "may_settle": may_settle(request.user, filing),
            "mappings": Mapping.objects.reaching(filing).with_people(),
            "used": [Mapping(**each) for each in used],
        }
        return filing_page(request, submission, "filings/labels.html", context, under="documents")
    context = {"form": form, "label": found}
    if form.is_valid():
        with refusals_on(form):
            if "preview" in request.POST:
                context["preview"] = preview(submission, form.mapping)
            else:
                made = map_label(request.user, form.mapping, Reach(form.data["reach"]), filing)
                messages.success(request, f"Ratedesk now reads {made}.")
                return redirect(submission.url("labels"))
    if found and (document := submission.documents.current().filter(name=found.file).first()):
        log_opening(request.user, document)
        context["grid"] = sheet_around(document.sha256, found)
    response = filing_page(request, submission, "filings/label.html", context, under="documents")
    response["Cache-Control"] = "private, no-store"
    return response


@roles(*DEPARTMENT)
def mappings(request: SignedIn) -> HttpResponse:
    form = TemplateForm()
    if request.method == "POST":
        require_role(request.user, Role.SUPERVISOR)
        form = TemplateForm(request.POST, request.FILES)
        if form.is_valid():
            with refusals_on(form):
                file = form.cleaned_data["file"]
                return redirect(add_template(request.user, Upload(file.name, file.read())))
    visible = Mapping.objects.visible_to(request.user).with_people().order_by("-id")
    context = {
        "mappings": visible.filter(undone_at=None),
        "undone": visible.exclude(undone_at=None)[:_LISTED],
        "blanks": BlankTemplate.objects.select_related("uploaded_by").order_by("-id"),
        "form": form,
    }
    return render(request, "filings/label_mappings.html", context)


@roles(*DEPARTMENT)
def blank_template(request: SignedIn, pk: int) -> HttpResponse:
    if request.method == "POST":
        require_role(request.user, Role.SUPERVISOR)
    template = get_object_or_404(BlankTemplate, pk=pk)
    listed = new_labels(template)
    form, found = _form(request, listed, [Reach.ALL])
    if form and form.is_valid():
        with refusals_on(form):
            made = map_label(request.user, form.mapping, Reach.ALL, None)
            messages.success(request, f"Ratedesk now reads {made}.")
            return redirect(template)
    context = {"blank": template, "listed": listed, "form": form, "label": found}
    context["grid"] = found and sheet_around(template.sha256, found)
    return render(request, "filings/blank_template.html", context)


@require_POST
@roles(*REVIEWERS)
def undo(request: SignedIn, pk: int) -> HttpResponse:
    mapping = get_object_or_404(Mapping.objects.visible_to(request.user), pk=pk)
    undo_mapping(request.user, mapping)
    messages.success(request, f"Ratedesk no longer reads {mapping}.")
    return back(request)


@roles(*DEPARTMENT)
def file_for_all(request: SignedIn) -> FileResponse:
    return attachment(Mapping.objects.reaching(None).as_file(), "labels.json")


@roles(*REVIEWERS)
def file_for_filing(request: SignedIn, submission: Submission) -> FileResponse:
    return attachment(Mapping.objects.reaching(submission.filing).as_file(), "labels.json")


def _form(
    request: SignedIn, listed: list[OpenLabel], reaches: list[Reach]
) -> tuple[MappingForm | None, OpenLabel | None]:
    """For the label that is asked about. One that has been settled since has no form."""
    is_sent = request.method == "POST"
    given = request.POST if is_sent else request.GET
    asked = {name: given.get(name, "") for name in ("place", "label")}
    found = next((each for each in listed if each.is_of(**asked)), None)
    if not (found or is_sent):
        return None, None
    return MappingForm(request.POST if is_sent else None, asked, found, reaches), found


menu("Labels", "label-mappings", order=15, roles=DEPARTMENT, under="department")
urlpatterns = [
    submission_route("labels/", labels, "labels"),
    submission_route("labels/file/", file_for_filing, "filing-labels-file"),
    path("labels/", mappings, name="label-mappings"),
    path("labels/file/", file_for_all, name="labels-file"),
    path("labels/<int:pk>/undo/", undo, name="undo-label"),
    path("labels/templates/<int:pk>/", blank_template, name="blank-template"),
]
