"""What reviewers write for the Department alone: notes, the checklist and a recommendation."""

from django.db import transaction

from filings.errors import Refused
from filings.models.events import Audience, Event, EventKind
from filings.models.filings import Filing, Submission
from filings.models.people import REVIEWERS, User
from filings.services.events import record
from filings.services.guards import lock_for
from reviews.decisions.factors import FACTORS
from reviews.models.decisions import Conclusion, FactorCheck, Outcome, Recommendation
from reviews.services.clock import review_of
from reviews.services.decisions import decision_obstacles
from reviews.services.queue import take_up
from reviews.services.reasons import given


@transaction.atomic
def add_note(user: User, filing: Filing, text: str) -> Event:
    filing = lock_for(user, filing.pk, *REVIEWERS)
    return record(
        filing, user, EventKind.NOTE, given(text, "the note"), audience=Audience.DEPARTMENT
    )


@transaction.atomic
def check_factor(
    user: User, submission: Submission, factor: str, conclusion: Conclusion, note: str = ""
) -> None:
    submission = _lock_latest(user, submission)
    if factor not in FACTORS:
        raise Refused("That is not one of the fifteen factors.")
    note = given(note, "the concern") if note.strip() or conclusion == Conclusion.CONCERN else ""
    said = FactorCheck.objects.filter(submission=submission, factor=factor)
    if (said.values_list("conclusion", "note").last() or ("", "")) == (conclusion, note):
        return
    said.create(submission=submission, factor=factor, conclusion=conclusion, note=note, author=user)
    text = f"Marked “{FACTORS[factor].label}” as {conclusion.label.lower()}"
    text += f": {note}" if note else ""
    record(submission.filing, user, EventKind.FACTOR_CHECKED, text, audience=Audience.DEPARTMENT)


@transaction.atomic
def recommend(user: User, submission: Submission, outcome: Outcome, reasons: str) -> Recommendation:
    """It stands until another is made, a letter is sent, or the issuer sends anything."""
    submission = _lock_latest(user, submission)
    reasons, review = given(reasons, "the reasons"), review_of(submission.filing)
    last = review.recommendation
    if last and (last.author, last.outcome, last.reasons) == (user, outcome, reasons):
        return last
    made: Recommendation = Recommendation.objects.create(
        submission=submission, outcome=outcome, reasons=reasons, author=user
    )
    review.recommendation = made
    review.save()
    take_up(submission.filing)
    text = f"Recommended the {made} of submission {submission.number}: {reasons}"
    record(submission.filing, user, EventKind.RECOMMENDED, text, audience=Audience.DEPARTMENT)
    return made


def _lock_latest(user: User, submission: Submission) -> Submission:
    submission = lock_for(user, submission.filing_id, *REVIEWERS).submissions.get(pk=submission.pk)
    if found := decision_obstacles(submission):
        raise Refused(" ".join(found))
    return submission
