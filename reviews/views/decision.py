"""The checklist, the recommendation and the decision."""

from typing import Any

from django import forms
from django.http import FileResponse, Http404, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_POST

from filings.errors import Refused
from filings.fingerprints import fingerprint, posted_fingerprint
from filings.models.analyses import Finding
from filings.models.filings import Status, Submission
from filings.models.people import REVIEWERS, Role
from filings.web.access import SignedIn, roles
from filings.web.downloads import attachment
from filings.web.navigation import Group, filing_page, submission_route, tab
from filings.web.refusals import go
from reviews.decisions.checklist import checklist, latest_checks
from reviews.decisions.determination import at_threshold
from reviews.decisions.readiness import readiness, standing_recommendation
from reviews.decisions.summary import effect_as_decided, effect_of, summary_name, summary_pdf
from reviews.decisions.unrun import UnrunRule, unrun_law
from reviews.findings.indication import adopted_indication
from reviews.models.decisions import Conclusion, Outcome
from reviews.rates.standing import standing_approval
from reviews.rounds.indicated import statement
from reviews.services.decisions import (
    approval_obstacles,
    decide,
    decision_as_shown,
    decision_obstacles,
    open_errors,
)
from reviews.services.reopening import reopen
from reviews.services.working_papers import check_factor, recommend
from reviews.views.determination import Determine, MarkSent, explanation_field, unreasonable_field
from reviews.web.moves import Move, offer, reason_field
from reviews.web.revoking import Revoke, UndoLoad, old_rates_field
from reviews.web.waivers import carry_waivers


class OnLatest(Move):
    outcome = forms.TypedChoiceField(choices=Outcome.choices, coerce=Outcome)

    def is_offered(self) -> bool:
        return not decision_obstacles(self.submission)


class Recommend(OnLatest):
    name, roles = "recommend", REVIEWERS
    heading, done = "Recommend", "Your recommendation has gone to the supervisors."
    reasons = reason_field("Reasons", "The issuer does not see a recommendation.", rows=5)

    def is_offered(self) -> bool:
        return not self.user.is_supervisor and super().is_offered()

    def make(self, **cleaned: Any) -> None:
        recommend(self.user, self.submission, **cleaned)


class Decide(OnLatest):
    name, roles = "decide", (Role.SUPERVISOR,)
    heading, done = "Decide", "The decision is on record. Any account of the issuer has been told."
    reasons = reason_field("Reasons", "The issuer sees the reasons and the waivers.", rows=5)
    without_answers = forms.BooleanField(
        label="Approve without waiting for the answers to the open letter", required=False
    )

    def __init__(self, request: SignedIn, submission: Submission) -> None:
        super().__init__(request, submission)
        self.seen = posted_fingerprint(request)
        self.fingerprint = fingerprint(decision_as_shown(submission))
        self.awaits_answers = self.filing.status == Status.AWAITING_ISSUER
        self.obstacles = approval_obstacles(submission)
        if self.filing.is_open and standing_approval(self.filing):
            self.fields["old_rates_stay"] = old_rates_field()
        by_cause: dict[str, list[Finding]] = {}
        for error in open_errors(submission):
            by_cause.setdefault(error.cause, []).append(error)
        # Named by all their ids, so that a waiver covers only what the supervisor saw.
        self.causes = {
            "waive-" + "-".join(str(error.pk) for error in errors): errors
            for errors in by_cause.values()
        }
        for name in self.causes:
            self.fields[name] = reason_field("Why it may stand", rows=2, required=False)
        by_gap: dict[str, list[UnrunRule]] = {}
        for rule in unrun_law(submission):
            by_gap.setdefault(rule.gap, []).append(rule)
        self.gaps = {
            "waive-" + "-".join(each.rule for each in rules): rules for rules in by_gap.values()
        }
        for name in self.gaps:
            self.fields[name] = reason_field("Why it may stand unchecked", rows=2, required=False)
        self.carried = carry_waivers(self, submission, self.causes, self.gaps)
        self.at_threshold = at_threshold(submission.analysis)
        if self.at_threshold:
            self.fields |= {
                "unreasonable": unreasonable_field(),
                "explanation": explanation_field(),
            }

    def rule_waivers(self) -> list[tuple[list[UnrunRule], forms.BoundField]]:
        return [(rules, self[name]) for name, rules in self.gaps.items()]

    def waivers(self) -> list[tuple[list[Finding], forms.BoundField]]:
        return [(errors, self[name]) for name, errors in self.causes.items()]

    def make(self, **cleaned: Any) -> None:
        if cleaned["outcome"] == Outcome.DISAPPROVED and cleaned.get("old_rates_stay", 0) is None:
            raise Refused("Choose whether the rates approved earlier stay in force.")
        if cleaned["outcome"] == Outcome.APPROVED and self.carried.were_moved:
            raise Refused("The filing has been analysed again. Check your waivers, which are kept.")
        reasons = {name: cleaned.pop(name) for name in self.causes}
        waivers = {e.pk: reasons[name] for name, errors in self.causes.items() for e in errors}
        reasons = {name: cleaned.pop(name) for name in self.gaps}
        unrun = {each.rule: reasons[name] for name, rules in self.gaps.items() for each in rules}
        decide(
            self.user,
            self.submission,
            **cleaned,
            seen=self.seen,
            waivers=waivers,
            rule_waivers=unrun,
        )


class Reopen(Move):
    name, roles = "reopen", (Role.SUPERVISOR,)
    heading, button, done = "Reopen the filing", "Reopen", "The filing is under review again."
    reason = reason_field(
        "Reason for reopening",
        "The issuer sees it. Approved rates stay in force until a new approval supersedes them.",
    )

    def is_offered(self) -> bool:
        return self.filing.status in Outcome.values

    def make(self, **cleaned: Any) -> None:
        reopen(self.user, self.filing, **cleaned)


class FactorForm(forms.Form):
    conclusion = forms.ChoiceField(choices=Conclusion.choices, required=False)
    note = reason_field("Note", required=False)


def decision(request: SignedIn, submission: Submission) -> HttpResponse:
    if submission.is_draft:
        raise Http404
    filing = submission.filing
    decided = filing.dispositions.select_related("submission", "decided_by", "analysis")
    decided = decided.select_related("determination__sent_by").prefetch_related("rule_waivers")
    decided = decided.prefetch_related("waivers__finding", "reopening__reopened_by").reverse()
    latest = next((each.determination for each in decided if hasattr(each, "determination")), None)
    owed = latest if latest and latest.sent_on is None else None
    # These forms query as they are built, so only those that could be shown are.
    is_posted = request.method == "POST"
    deciding = (Recommend, Decide) if filing.is_open or is_posted else ()
    about_cms = (Determine, MarkSent) if owed or is_posted else ()
    moves = offer(request, submission, (*deciding, *about_cms, Reopen, Revoke, UndoLoad))
    if isinstance(moves, HttpResponse):
        return moves
    context: dict[str, Any] = {
        "moves": moves,
        "owed": owed,
        "in_force": standing_approval(filing),
        "decisions": [(disposition, effect_as_decided(disposition)) for disposition in decided],
    }
    if request.user.reviews:
        lines = checklist(submission)
        context |= {"checklist": lines, "conclusions": Conclusion.choices}
        if adopted := adopted_indication(submission):
            context["adopted"] = adopted
            for name in {Recommend.name, Decide.name} & set(moves):
                moves[name].initial["reasons"] = statement(adopted)
        if not decision_obstacles(submission):
            context |= {
                "is_pending": True,
                "effect": effect_of(submission),
                "readiness": readiness(submission),
                "recommendation": standing_recommendation(filing),
            }
    return filing_page(request, submission, "reviews/decision.html", context)


@require_POST
@roles(*REVIEWERS)
def factor(request: SignedIn, submission: Submission, factor: str) -> HttpResponse:
    form, is_htmx = FactorForm(request.POST), "HX-Request" in request.headers
    try:
        if not form.is_valid():
            raise Refused("That was not saved. Choose a conclusion, and keep the note short.")
        conclusion = Conclusion(form.cleaned_data["conclusion"])
        check_factor(request.user, submission, factor, conclusion, form.cleaned_data["note"])
    except Refused as refusal:
        if not is_htmx:
            raise
        return render(request, "reviews/_factor_saved.html", {"refusal": refusal})
    if not is_htmx:
        return go(request, f"{submission.url('decision')}#factor-{factor}")
    context = {"check": latest_checks(submission).get(factor), "readiness": readiness(submission)}
    return render(request, "reviews/_factor_saved.html", context)


def summary(request: SignedIn, submission: Submission, pk: int) -> FileResponse:
    disposition = get_object_or_404(submission.dispositions, pk=pk)
    return attachment(summary_pdf(disposition), summary_name(disposition))


urlpatterns = [
    tab(
        "decision",
        decision,
        "Decision",
        order=100,
        shown=lambda user, sent: not sent.is_draft,
        group=Group.DECISION,
    ),
    submission_route("decision/factors/<slug:factor>/", factor, "factor"),
    submission_route("decision/<int:pk>/summary/", summary, "decision-summary"),
]
