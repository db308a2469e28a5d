from django import forms
from django.http import HttpResponse
from django.shortcuts import redirect

from filings.errors import Refused
from filings.models.filings import Submission
from filings.web.access import SignedIn
from filings.web.navigation import filing_page, tab
from reviews.models.decisions import Outcome
from reviews.services.decisions import approval_obstacles, decide, decision_obstacles, open_errors


class DecisionForm(forms.Form):
    outcome = forms.TypedChoiceField(choices=Outcome.choices, coerce=Outcome)
    reasons = forms.CharField(widget=forms.Textarea({"rows": 4}))


def decision(request: SignedIn, submission: Submission) -> HttpResponse:
    form = DecisionForm(request.POST or None)
    if form.is_valid():
        try:
            waivers = {e.pk: request.POST.get(f"waive-{e.pk}", "") for e in open_errors(submission)}
            decide(request.user, submission, **form.cleaned_data, waivers=waivers)
            return redirect(submission.url("decision"))
        except Refused as refusal:
            form.add_error(None, str(refusal))
    context = {
        "form": form,
        "errors": open_errors(submission),
        "dispositions": submission.filing.dispositions.select_related("submission", "decided_by"),
        "obstacles": decision_obstacles(submission),
        "approval_obstacles": approval_obstacles(submission),
    }
    return filing_page(request, submission, "reviews/decision.html", context)


urlpatterns = [
    tab("decision", decision, "Decision", order=100, shown=lambda user, sent: not sent.is_draft)
]
