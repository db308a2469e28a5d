"""The reviewer's workbench, and the actuary's view of the same findings."""

from typing import Any

from django import forms
from django.http import FileResponse, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_POST

from filings.errors import Refused
from filings.models.filings import Submission
from filings.web.access import SignedIn
from filings.web.downloads import attachment
from filings.web.navigation import Group, filing_page, submission_route, tab
from filings.web.refusals import go
from ratecalc.rules.findings import Severity
from reviews.findings.rule_outcomes import rule_outcomes
from reviews.findings.triage import Triaged, by_cause, changes_since, previous_of, triaged
from reviews.findings.workbook import findings_file
from reviews.models.triage import Verdict
from reviews.precedent.asked import may_have_precedent
from reviews.services.triage import LONGEST_REMARK, assess, explain


class RemarkForm(forms.Form):
    findings = forms.RegexField(r"\A[0-9]{1,18}(,[0-9]{1,18})*\Z")
    verdict = forms.ChoiceField(choices=Verdict.choices, required=False)
    text = forms.CharField(max_length=LONGEST_REMARK, required=False)


def findings(request: SignedIn, submission: Submission) -> HttpResponse:
    context = _workbench(request, submission)
    if submission.analysis:
        previous = previous_of(submission)
        outcomes = rule_outcomes(submission.analysis.report)
        context |= {
            "previous": previous,
            "changes": previous and changes_since(previous, submission),
            "passed": [outcome for outcome in outcomes if outcome.status == "passed"],
            "not_run": [outcome for outcome in outcomes if outcome.reason],
        }
    return filing_page(request, submission, "reviews/findings.html", context)


@require_POST
def remark(request: SignedIn, submission: Submission) -> HttpResponse:
    """A verdict from a reviewer, or an explanation from an actuary."""
    form = RemarkForm(request.POST)
    if not form.is_valid():
        raise Refused(f"That was not saved. A remark has at most {LONGEST_REMARK:,} characters.")
    ids, text = list(map(int, form.cleaned_data["findings"].split(","))), form.cleaned_data["text"]
    try:
        if "verdict" in request.POST:
            assess(request.user, submission, ids, Verdict(form.cleaned_data["verdict"]), text)
        else:
            explain(request.user, submission, ids[0], text)
    except Refused as refusal:
        if not request.headers.get("HX-Request"):
            raise
        # Only the reason is swapped in, so that what was typed stays.
        response = render(request, "reviews/_refusal.html", {"refusal": refusal})
        response["HX-Retarget"], response["HX-Reswap"] = "find .refusal", "innerHTML"
        return response
    context = _workbench(request, submission)
    group = next(g for g in context["groups"] if any(e.finding.pk == ids[0] for e in g))
    if request.headers.get("HX-Target") != f"cause-{group[0].finding.pk}":
        return go(request, submission.url("findings"))
    frame = {"group": group, "submission": submission, "filing": submission.filing}
    return render(request, "reviews/_remarked.html", context | frame)


def workbook(request: SignedIn, submission: Submission) -> FileResponse:
    return attachment(*findings_file(submission, request.user))


def _workbench(request: SignedIn, submission: Submission) -> dict[str, Any]:
    user, filing = request.user, submission.filing
    entries = triaged(submission, department=user.reviews)
    undecided = [e for e in entries if e.is_undecided]
    return {
        "groups": by_cause(entries),
        "counts": [(severity, _count(entries, severity)) for severity in Severity],
        "accepted": sum(entry.verdict == Verdict.ACCEPTED for entry in entries),
        "dismissed": sum(entry.verdict == Verdict.DISMISSED for entry in entries),
        "undecided": [entry.finding.pk for entry in undecided],
        "may_assess": user.reviews and filing.is_open and filing.latest_id == submission.pk,
        "has_precedent": may_have_precedent(user, filing),
        "may_explain": submission.is_draft and not filing.is_closed,
    }


def _count(entries: list[Triaged], severity: Severity) -> int:
    return sum(entry.finding.severity == severity for entry in entries)


urlpatterns = [
    tab("findings", findings, "Findings", order=20, group=Group.REVIEW),
    submission_route("findings/remark/", remark, "remark"),
    submission_route("findings/workbook/", workbook, "findings-workbook"),
]
