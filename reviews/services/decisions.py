"""Approving and disapproving one exact submission."""

from collections.abc import Mapping

from django.db import transaction
from django.utils import timezone

from filings.errors import Refused
from filings.fingerprints import Shown, require_unchanged, unquoted
from filings.jobs.queue import analysis_obstacle
from filings.models.analyses import Finding
from filings.models.events import EventKind
from filings.models.filings import Status, Submission
from filings.models.people import User
from filings.services.events import record
from filings.services.reanalysis import analyse_again, next_years
from filings.services.status import Transition, move
from ratecalc.core.wording import counted, listing
from ratecalc.rules.findings import Severity
from reviews.decisions.unrun import UnrunRule, unrun_law
from reviews.findings.triage import figures_in, triaged
from reviews.models.decisions import Disposition, Outcome, RuleWaiver, Waiver
from reviews.models.reviews import Review
from reviews.models.triage import Verdict
from reviews.rates.standing import same_start, standing_approval
from reviews.services.approved_rates import put_in_force
from reviews.services.determinations import begin_determination
from reviews.services.reasons import given
from reviews.services.revocations import lock_to_decide, revoke


def decision_obstacles(submission: Submission) -> list[str]:
    filing = submission.filing
    if not filing.is_open:
        return [f"The filing is {filing.get_status_display().lower()}."]
    if filing.latest_id != submission.pk:
        return [f"{submission} is not the latest. Review {str(filing.latest).lower()} first."]
    return []


def approval_obstacles(submission: Submission) -> list[str]:
    if waiting := analysis_obstacle(submission):
        return [waiting]
    assert submission.analysis is not None
    rated = set(submission.rates.values_list("plan_id", flat=True))
    if not rated:
        return ["It has no rates table, so there are no rates to approve."]
    found = list(submission.analysis.report["rate_defects"])
    issuer = submission.filing.carrier.issuer_id
    if foreign := sorted(plan for plan in rated if not plan.startswith(issuer)):
        found.append(
            f"Its rates table has plans that are not issuer {issuer}'s: {listing(foreign)}."
        )
    return found


def open_errors(submission: Submission) -> list[Finding]:
    """The errors that no reviewer has dismissed. An approval must waive each."""
    return [
        entry.finding
        for entry in triaged(submission)
        if entry.finding.severity == Severity.ERROR and entry.verdict != Verdict.DISMISSED
    ]


def decision_as_shown(submission: Submission) -> Shown:
    """What a decision rests on. For the Department's eyes only."""
    filing, analysis = submission.filing, submission.analysis
    review = Review.objects.filter(filing=filing).select_related("recommendation").first()
    recommendation, in_force = review and review.recommendation, standing_approval(filing)
    shown = {
        "The last decision": unquoted(filing.dispositions.count()),
        "The approval in force": unquoted(in_force and in_force.pk),
        "The rate development": unquoted(analysis and sorted(analysis.report["summary"].items())),
    }
    if recommendation:
        shown[f"The recommendation of {recommendation}"] = unquoted(recommendation.reasons)
    for letter in filing.rounds.sent():
        shown[str(letter)] = letter.state
    for error in open_errors(submission):
        name = f"The open error “{error.title}”"
        shown[name] = unquoted(shown.get(name), figures_in(error))
    for rule in unrun_law(submission):
        shown[f"The gap in the check “{rule.title}”"] = unquoted(rule.gap)
    return shown


@transaction.atomic
def decide(
    user: User,
    submission: Submission,
    outcome: Outcome,
    reasons: str,
    *,
    waivers: Mapping[int, str] | None = None,
    without_answers: bool = False,
    rule_waivers: Mapping[str, str] | None = None,
    unreasonable: bool | None = None,
    explanation: str = "",
    old_rates_stay: bool = True,
    seen: str | None = None,
) -> Disposition:
    """`waivers` gives a reason for each open error, by its finding's id, and `rule_waivers` one
    for each rule of law that was not run, by the rule's id. `unreasonable` and `explanation` are
    the federal determination of an increase at the review threshold.

    To approve while a letter awaits its answers, say so with `without_answers`.
    `old_rates_stay` is for the disapproval of a filing that was approved and then reopened.
    `seen` is the fingerprint of `decision_as_shown`.
    """
    filing = lock_to_decide(user, submission.filing)
    submission = filing.submissions.get(pk=submission.pk)
    approving = outcome == Outcome.APPROVED
    found = decision_obstacles(submission) or (approval_obstacles(submission) if approving else [])
    if found:
        raise Refused(" ".join(found))
    if seen:
        require_unchanged(seen, decision_as_shown(submission))
    reasons = given(reasons, "the reasons for the decision")
    if approving and filing.status == Status.AWAITING_ISSUER and not without_answers:
        raise Refused("A letter awaits its answers. Wait for them, or approve without them.")
    waived = _waived(submission, waivers or {}) if approving else []
    unrun = _waived_rules(submission, rule_waivers, reasons) if approving else []
    revoking = not (approving or old_rates_stay) and standing_approval(filing)
    decided_at = revoke(user, filing, reasons).revoked_at if revoking else timezone.now()
    disposition = Disposition.objects.create(
        filing=filing,
        submission=submission,
        analysis=submission.analysis,
        outcome=outcome,
        reasons=reasons,
        decided_by=user,
        decided_at=decided_at,
    )
    Waiver.objects.bulk_create(
        Waiver(disposition=disposition, finding=error, reason=reason) for error, reason in waived
    )
    RuleWaiver.objects.bulk_create(
        RuleWaiver(disposition=disposition, rule=r.rule, title=r.title, gap=r.gap, reason=reason)
        for r, reason in unrun
    )
    begin_determination(disposition, unreasonable, explanation)
    if approving or revoking:
        same_start(filing).update(approved=None)
        filing.approved = submission if approving else None
    move(filing, Transition.APPROVE if approving else Transition.DISAPPROVE)
    if approving:
        # In this order, as filings are locked before the clock of approved rates.
        analyse_again(next_years(filing))
        put_in_force(disposition)
    text = f"{outcome.label} submission {submission.number}"
    text += f", waiving {counted(len(waived), 'error')}" if waived else ""
    text += f", with {counted(len(unrun), 'rule')} of law not run in full" if unrun else ""
    record(filing, user, EventKind(outcome.value), text, number=submission.number)
    return disposition


def _waived_rules(
    submission: Submission, waivers: Mapping[str, str] | None, reasons: str
) -> list[tuple[UnrunRule, str]]:
    unrun = unrun_law(submission)
    if waivers is None:
        # A program written for 0.1.0 knows of none. The decision still lists each gap.
        waivers = {each.rule: reasons for each in unrun if each.is_routine}
    waived = [(each, waivers.get(each.rule, "").strip()) for each in unrun]
    if left := [each.rule for each, reason in waived if not reason]:
        raise Refused(
            "Supply what each rule of law lacks, or waive the rule with a reason. "
            f"Not run in full: {listing(left)}."
        )
    return [(each, given(reason, "the reason")) for each, reason in waived]


def _waived(submission: Submission, waivers: Mapping[int, str]) -> list[tuple[Finding, str]]:
    current = Finding.objects.filter(analysis=submission.analysis).values_list("pk", flat=True)
    if set(waivers) - set(current):
        raise Refused("A waived finding is not of the latest analysis. Look at the errors again.")
    waived = [(error, waivers.get(error.pk, "").strip()) for error in open_errors(submission)]
    if left := [error.title for error, reason in waived if not reason]:
        raise Refused(
            f"Resolve each error, or waive it with a reason. Still open: {listing(left, 3)}."
        )
    return [(error, given(reason, "the reason")) for error, reason in waived]
