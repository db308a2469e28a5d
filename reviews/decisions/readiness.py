"""What a supervisor should know before deciding."""

from typing import Literal, NamedTuple

from filings.models.filings import Filing, Submission
from ratecalc.core.wording import counted
from reviews.dates import long_date
from reviews.decisions.checklist import latest_checks
from reviews.decisions.factors import FACTORS
from reviews.decisions.unrun import unrun_law
from reviews.desk.clock import days_until
from reviews.models.decisions import Conclusion, Recommendation
from reviews.models.reviews import Review
from reviews.models.rounds import Objection, Resolution
from reviews.services.decisions import approval_obstacles, open_errors


class Point(NamedTuple):
    state: Literal["met", "open", "blocks"]
    text: str
    url: str = ""


def readiness(submission: Submission) -> list[Point]:
    """Only what `blocks` keeps a supervisor from approving."""
    obstacles = [Point("blocks", text) for text in approval_obstacles(submission)]
    whole = Point("met", "The analysis has finished, and the rates table is whole.")
    return [
        *(obstacles or [whole]),
        *_findings(submission),
        _objections(submission),
        _factors(submission),
        *_comment(submission),
    ]


def standing_recommendation(filing: Filing) -> Recommendation | None:
    review = Review.objects.filter(filing=filing).select_related("recommendation__author").first()
    return review.recommendation if review and filing.is_open else None


def _findings(submission: Submission) -> list[Point]:
    if submission.analysis is None:
        return []
    url, errors = submission.url("findings"), open_errors(submission)
    points = [Point("met", "No error is open.")]
    if errors:
        points = [Point("blocks", f"{counted(len(errors), 'error')} to resolve or waive", url)]
    if law := {each.rule for each in unrun_law(submission)}:
        text = f"{counted(len(law), 'rule')} of law not run in full, to supply or waive"
        points.append(Point("blocks", text, url))
    if others := [e for e in submission.analysis.report["not_run"] if e["rule"] not in law]:
        rules = counted(len(others), "other rule" if law else "rule")
        points.append(Point("open", f"{rules} not run in full", url))
    return points


def _objections(submission: Submission) -> Point:
    if letter := submission.filing.rounds.open().first():
        return Point("open", f"{letter} awaits its answers", letter.get_absolute_url())
    sent = Objection.objects.sent().filter(round__filing=submission.filing_id)
    if left := list(sent.filter(resolution=Resolution.OPEN).select_related("round")):
        text = f"{counted(len(left), 'objection')} not resolved"
        return Point("open", text, left[0].get_absolute_url())
    return Point("met", "No objection is open.")


def _comment(submission: Submission) -> list[Point]:
    review = Review.objects.filter(filing=submission.filing_id, reopened_on=None).first()
    if review is None or days_until(review.comment_ends) < 0:
        return []
    text = f"Public comment runs through {long_date(review.comment_ends)}"
    if review.is_estimate:
        text = "Public comment has not begun: the filing is not yet published"
    return [Point("open", text, submission.url("clock"))]


def _factors(submission: Submission) -> Point:
    checks = latest_checks(submission).values()
    concluded = [c.conclusion for c in checks if c.submission_id == submission.pk and c.conclusion]
    concerns = concluded.count(Conclusion.CONCERN)
    text = f"{len(concluded)} of {len(FACTORS)} factors examined"
    text += f", with {counted(concerns, 'concern')}" if concerns else ""
    state: Literal["met", "open"] = "open" if concerns or len(concluded) < len(FACTORS) else "met"
    return Point(state, text, f"{submission.url('decision')}#factors")
