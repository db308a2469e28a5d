"""The Department's pages for entering filings that came through SERFF."""

from collections import Counter

from django import forms
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.utils import timezone
from django.views.decorators.http import require_POST

from filings.errors import Refused
from filings.models.batches import Batch, BatchFiling
from filings.models.people import DEPARTMENT, Carrier
from filings.services import batches
from filings.services.drafts import uploads_from
from filings.services.entry import begin_entry
from filings.web.access import SignedIn, roles
from filings.web.folders import uploads_with_paths
from filings.web.forms import DateInput
from filings.web.navigation import menu
from filings.web.refusals import refusals_on


class EntryForm(forms.Form):
    carrier = forms.ModelChoiceField(Carrier.objects.all(), empty_label="Choose")
    serff_number = forms.CharField(
        label="SERFF tracking number",
        max_length=40,
        required=False,
        help_text="Left empty, it is taken from the cover letter.",
    )
    received_on = forms.DateField(
        label="Day received", widget=DateInput, initial=timezone.localdate
    )


class BatchForm(forms.Form):
    received_on = forms.DateField(
        label="Day they were received",
        widget=DateInput,
        initial=timezone.localdate,
        help_text="You can set another for any one filing in the next step.",
    )


class RowForm(forms.Form):
    chosen = forms.BooleanField(required=False)
    serff_number = forms.CharField(max_length=40, required=False)
    received_on = forms.DateField(widget=DateInput)

    def __init__(self, request: SignedIn, row: BatchFiling, *, chosen: bool) -> None:
        initial = {"chosen": chosen, "serff_number": row.serff_number}
        initial["received_on"] = row.batch.received_on
        posted = request.POST if f"{row.pk}-received_on" in request.POST else None
        super().__init__(posted, initial=initial, prefix=str(row.pk))
        labels = ("Enter", "SERFF number of", "Day received of")
        for field, label in zip(self.fields.values(), labels, strict=True):
            field.widget.attrs["aria-label"] = f"{label} {row}"


@roles(*DEPARTMENT)
def enter(request: SignedIn) -> HttpResponse:
    form = EntryForm(request.POST or None)
    if form.is_valid():
        with refusals_on(form):
            uploads = uploads_from(request.FILES.getlist("files"))
            return redirect(begin_entry(request.user, uploads, **form.cleaned_data))
    context = {
        "form": form,
        "batch_form": BatchForm(auto_id="batch-%s"),
        "batches": Batch.objects.select_related("created_by").order_by("-id")[:20],
    }
    return render(request, "filings/enter.html", context)


@require_POST
@roles(*DEPARTMENT)
def new_batch(request: SignedIn) -> HttpResponse:
    form = BatchForm(request.POST)
    if not form.is_valid():
        raise Refused("Give the day received as a date.")
    uploads = uploads_with_paths(request.FILES.getlist("files"), request.POST.get("paths", ""))
    return redirect(batches.begin_batch(request.user, uploads, **form.cleaned_data))


@roles(*DEPARTMENT)
def batch(request: SignedIn, pk: int) -> HttpResponse:
    found, refusal = get_object_or_404(Batch, pk=pk), ""
    if "again" in request.POST:
        batches.sort_again(request.user, found)
        return redirect(found)
    filings = found.filings.select_related("submission__filing").prefetch_related("files")
    twins = Counter((row.issuer_id, row.market, row.effective_date) for row in filings)
    rows = []
    for row in filings:
        prospect = batches.prospect_of(row)
        has_twin = twins[row.issuer_id, row.market, row.effective_date] > 1
        form = RowForm(request, row, chosen=prospect.state == "new" and not has_twin)
        rows.append((row, prospect, form, has_twin))
    if request.method == "POST":
        posted = {row.pk: form for row, _, form, _ in rows if form.is_bound}
        try:
            if not all(form.is_valid() for form in posted.values()):
                raise Refused("Check the days received.")
            said = {pk: dict(form.cleaned_data) for pk, form in posted.items()}
            chosen = {pk: each for pk, each in said.items() if each.pop("chosen")}
            batches.enter_batch(request.user, found, chosen)
            return redirect(found)
        except Refused as error:
            refusal = f"Nothing was entered. {error}"
    states = Counter(prospect.state for _, prospect, _, _ in rows)
    context = {
        "batch": found,
        "rows": rows,
        "states": dict(states),
        "begun": states["analysing"] + states["held"] + states["entered"],
        "is_working": found.is_pending or states["analysing"],
        "may_enter": not states["analysing"] and states["new"] + states["revision"],
        "refusal": refusal,
    }
    return render(request, "filings/batch.html", context)


menu("Enter filings", "enter-filing", order=20, roles=DEPARTMENT)
urlpatterns = [
    path("enter/", enter, name="enter-filing"),
    path("enter/batches/", new_batch, name="new-batch"),
    path("enter/batches/<int:pk>/", batch, name="batch"),
]
