"""The Department's page for entering a filing that came through SERFF."""

from django import forms
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import path
from django.utils import timezone

from filings.models.people import DEPARTMENT, Carrier
from filings.services.drafts import uploads_from
from filings.services.entry import begin_entry
from filings.web.access import SignedIn, roles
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


@roles(*DEPARTMENT)
def enter(request: SignedIn) -> HttpResponse:
    form = EntryForm(request.POST or None)
    if form.is_valid():
        with refusals_on(form):
            uploads = uploads_from(request.FILES.getlist("files"))
            return redirect(begin_entry(request.user, uploads, **form.cleaned_data))
    return render(request, "filings/enter.html", {"form": form})


menu("Enter filings", "enter-filing", order=20, roles=DEPARTMENT)
urlpatterns = [path("enter/", enter, name="enter-filing")]
