"""A submission's crosswalk, as it was analysed."""

from filings.comparisons import side_of
from filings.models.filings import Submission
from filings.prior import last_years_submission
from ratecalc.core.plain_json import Json
from ratecalc.development.lineup import Lineup
from ratecalc.measures.renewals import Renewals
from ratecalc.report import crosswalk_json


def renewals_of(submission: Submission) -> Renewals:
    """From what is stored of it, and of the filing that stands approved for the year before."""
    last = last_years_submission(submission.filing)
    return Renewals(_lineup(submission), _lineup(last) if last and last.analysis_id else None)


def crosswalk_of(submission: Submission) -> Json:
    """As in the report. An analysis by an earlier release holds none, so there it is worked out."""
    report = submission.analysis.report if submission.analysis else {}
    stored: Json | None = report.get("crosswalk")
    return stored or crosswalk_json(renewals_of(submission))


def _lineup(submission: Submission) -> Lineup:
    side = side_of(submission)
    return Lineup(side.development, lambda: side.rates)
