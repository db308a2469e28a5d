"""What was requested, what was approved, and the premium that the difference comes to."""

from dataclasses import dataclass

from reportlab.platypus import Flowable

from filings.comparisons import side_of
from filings.kept import ahead, kept
from filings.models.filings import Submission
from filings.models.plans import Plan
from filings.templatetags.numbers import change, dollars, in_unit
from ratecalc.core.rounding import decimal
from ratecalc.core.units import RATE_CHANGE
from ratecalc.estimates.evidence import Evidence
from ratecalc.market.profile import Profile, profile
from ratecalc.market.totals import premium_saved
from ratecalc.parameters import Parameters
from ratecalc.report import rounded
from reviews import pdf
from reviews.dates import long_date
from reviews.decisions.in_force import rates_since
from reviews.models.decisions import Disposition, Outcome
from reviews.models.digests import digest_of, first_to_ask


@dataclass(frozen=True)
class Effect:
    """Of approving `submission`, against the first that stated a rate change."""

    first: Submission
    submission: Submission
    requested: float | None
    profile: Profile

    @property
    def final(self) -> float | None:
        """Rounded as the requested change is, so that no change saves nothing."""
        return rounded(self.profile.rate_change, RATE_CHANGE)

    @property
    def saved(self) -> int | None:
        """In dollars for the year. Negative where more is approved than was asked."""
        return premium_saved(self.requested, self.profile)

    @property
    def saving(self) -> tuple[str, str]:
        """Its label, and the amount without a sign."""
        saved = self.saved
        label = "Premium added" if saved and saved < 0 else "Premium saved"
        return label, dollars(None if saved is None else float(abs(saved)))

    @property
    def working(self) -> str:
        if self.requested is None or self.final is None or self.saved is None:
            return "The filing does not state the figures from which to estimate the premium saved."
        if self.requested == self.final:
            return "The average rate change is the one first requested."
        return (
            f"An estimate: {dollars(self.profile.annual_premium)} of projected premium × "
            f"({decimal(1 + self.requested, 4)} ÷ {decimal(1 + self.final, 4)} − 1), from the "
            "changes as shown."
        )


def effect_of(submission: Submission) -> Effect:
    sent = Submission.objects.filter(filing=submission.filing_id, number__lte=submission.number)
    first = first_to_ask(sent.select_related("digest"))
    requested = rounded(digest_of(first).first_request, RATE_CHANGE)
    return Effect(first, submission, requested, _profile(submission))


@ahead
@kept
def _profile(submission: Submission) -> Profile:
    return profile(Evidence(side_of(submission).development, Parameters(), None))


def effect_as_decided(disposition: Disposition) -> Effect:
    submission = Submission.objects.get(pk=disposition.submission_id)
    submission.analysis = disposition.analysis or submission.analysis
    return effect_of(submission)


def summary_name(disposition: Disposition) -> str:
    number = disposition.filing.dispositions.filter(pk__lte=disposition.pk).count()
    return f"Decision {number}, {disposition.outcome}.pdf"


def summary_pdf(disposition: Disposition) -> bytes:
    """The same for both sides: it holds no note, dismissal or recommendation."""
    filing, effect = disposition.filing, effect_as_decided(disposition)
    approved = disposition.outcome == Outcome.APPROVED
    facts = [
        ("Issuer", f"{filing.carrier} (HIOS {filing.carrier.issuer_id})"),
        ("Market", filing.get_market_display()),
        ("Effective", long_date(filing.effective_date)),
        ("SERFF number", filing.serff_number),
        ("Decision", str(disposition)),
        ("Decided", f"{long_date(disposition.decided_at)}, by {disposition.decided_by}"),
    ]
    story: list[Flowable] = [pdf.facts((label, value) for label, value in facts if value)]
    if filing.notice:
        story.append(pdf.paragraph(filing.notice, pdf.SMALL))
    if reopening := getattr(disposition, "reopening", None):
        story.append(pdf.heading(f"Reopened on {long_date(reopening.reopened_at)}"))
        story += pdf.paragraphs(reopening.reason)
    label, amount = effect.saving
    since = rates_since(disposition)
    refused = "This submission is not approved." if since else "No rate change is approved."
    verb = disposition.get_outcome_display()
    lines = [
        (f"Requested, in submission {effect.first.number}", change(effect.requested)),
        (f"{verb}, in submission {effect.submission.number}", change(effect.final)),
        *([(label, amount)] if approved else []),
    ]
    story += [
        pdf.heading("Average rate change"),
        pdf.table([name for name, _ in lines], [[value for _, value in lines]]),
        pdf.paragraph(effect.working if approved else refused, pdf.SMALL),
        *([pdf.heading("Rates in force"), *pdf.paragraphs(since)] if since else []),
        pdf.heading("Reasons"),
        *pdf.paragraphs(disposition.reasons),
    ]
    if waivers := list(disposition.waivers.select_related("finding")):
        story.append(pdf.heading("Errors waived"))
        rows = [(waiver.finding.message, waiver.reason) for waiver in waivers]
        story.append(pdf.table(["Error", "Why it may stand"], rows, widths=[3, 2]))
    if unrun := list(disposition.rule_waivers.all()):
        story.append(pdf.heading("Rules of law not run in full"))
        rows = [(f"{each.title}. {each.gap}", each.reason) for each in unrun]
        story.append(pdf.table(["Rule", "Why it was waived"], rows, widths=[3, 2]))
    if determination := getattr(disposition, "determination", None):
        story.append(pdf.heading("Federal determination (45 CFR 154.210)"))
        story += pdf.paragraphs(f"The increase is {determination}.\n\n{determination.explanation}")
    if plans := _plan_rows(effect, approved):
        header = ["Plan", "Name", "Lives", "Requested", verb]
        story.append(pdf.heading("Rate change by plan"))
        story.append(pdf.table(header, plans, widths=[4, 8, 2, 3, 3], numeric=(2, 3, 4)))
    return pdf.document("Decision summary", story, footer=f"Decision summary: {filing}")


def _plan_rows(effect: Effect, approved: bool) -> list[list[str]]:
    first = Plan.objects.filter(submission=effect.first)
    requested = dict(first.values_list("hios_id", "filed_rate_change"))
    rated = set(effect.submission.rates.values_list("plan_id", flat=True))
    return [
        [
            plan.hios_id,
            plan.name,
            in_unit(plan.lives, "count"),
            change(requested.get(plan.hios_id)),
            "No rates"
            if approved and plan.hios_id not in rated
            else change(plan.filed_rate_change),
        ]
        for plan in effect.submission.plans.all()
    ]
