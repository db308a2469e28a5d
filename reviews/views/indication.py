"""What the rate should be: the indication, and the reviewers' ruling on each of its lines."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpResponse

from filings.errors import Refused
from filings.fingerprints import posted_fingerprint
from filings.models.filings import Submission
from filings.models.people import REVIEWERS
from filings.web.access import SignedIn, roles
from filings.web.navigation import Group, filing_page, tab
from filings.web.refusals import go
from ratecalc.what_if.scenario import CannotCompute, parse_value
from reviews.findings.indication import adopted_indication, standing_indication, worked_out
from reviews.models.indication import Stance
from reviews.rounds.indicated import indicated_in, indicated_objections
from reviews.services.indication import rule_on
from reviews.web.moves import reason_field

_DONE = {
    Stance.ADOPTED: "The line is adopted.",
    Stance.REJECTED: "The line is rejected. The issuer does not see that.",
    Stance.NONE: "The line is undecided again.",
}


class RulingForm(forms.Form):
    line = forms.CharField()
    stance = forms.ChoiceField(choices=Stance.choices, required=False)
    value = forms.CharField(max_length=30, required=False)
    text = reason_field("Basis", required=False)


@roles(*REVIEWERS)
def indication(request: SignedIn, submission: Submission) -> HttpResponse:
    context: dict[str, Any] = {}
    if request.method == "POST":
        try:
            return _rule(request, submission)
        except (Refused, CannotCompute) as why:
            messages.error(request, f"Nothing was changed. {why}")
            context["typed"] = request.POST
    filing, standing = submission.filing, standing_indication(submission)
    letter = filing.rounds.drafts().filter(submission=submission).first()
    objections = list(letter.objections.all()) if letter else []
    written = indicated_in(objections)
    due = indicated_objections(letter, objections) if letter else []
    is_edited = written and written.drafted != [written.title, written.text]
    context |= {
        "indication": standing.counted,
        "counted": [each for each in standing.lines if each.is_counted],
        "uncounted": [each for each in standing.lines if not each.is_counted],
        "moves_inputs": any(each.line.inputs for each in standing.counted.adjustments),
        "adopted": adopted_indication(submission),
        "written": written,
        "is_behind": written and is_edited and [written.drafted] != [o.drafted for o in due],
        "may_rule": filing.is_open and filing.latest_id == submission.pk,
    }
    return filing_page(request, submission, "reviews/indication.html", context)


def _rule(request: SignedIn, submission: Submission) -> HttpResponse:
    form = RulingForm(request.POST)
    if not form.is_valid():
        raise Refused("Keep the value and the wording short.")
    id, typed, text = (form.cleaned_data[name] for name in ("line", "value", "text"))
    stance, value = Stance(form.cleaned_data["stance"]), None
    line = next((each.line for each in worked_out(submission).lines if each.line.id == id), None)
    if line and typed and stance == Stance.ADOPTED:
        value = parse_value(typed, line.unit)
    rule_on(request.user, submission, id, stance, value, text, posted_fingerprint(request))
    messages.success(request, _DONE[stance])
    return go(request, request.path)


urlpatterns = [
    tab(
        "indication",
        indication,
        "Indication",
        order=25,
        group=Group.REVIEW,
        shown=lambda user, _: user.reviews,
    )
]
