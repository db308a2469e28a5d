"""Running the rules on a submission."""

from collections.abc import Iterator

from filings.models.filings import Filing, Submission
from filings.parameters import current_parameters
from filings.prior import last_years_submission
from filings.services.details import propose_details
from filings.stored import figures_of, rate_sets
from ratecalc.analysis import AnalysisResult, analyse_bundle
from ratecalc.development.bundle import Bundle
from ratecalc.development.prior import PriorFiling
from ratecalc.reading.result import Reading
from ratecalc.rules.review.actual_to_priced import YEARS


def check(submission: Submission, readings: list[Reading]) -> AnalysisResult:
    filing, bundle = Filing.objects.get(pk=submission.filing_id), Bundle(readings)
    if filing.is_draft:
        # By the filing's carrier, never by the files' word alone: that would show a rival's rates.
        propose_details(filing, bundle.identity)
    return analyse_bundle(bundle, current_parameters(), _prior(filing), list(_earlier(filing)))


def _prior(filing: Filing) -> PriorFiling | None:
    last = last_years_submission(filing)
    if last is None or last.analysis is None:
        return None
    return PriorFiling.confirmed(figures_of(last.analysis), rate_sets(last.rates.all()))


def _earlier(filing: Filing) -> Iterator[PriorFiling]:
    """Those that priced the years whose experience is now known."""
    for years_ago in range(2, 2 + YEARS):
        approved = last_years_submission(filing, years_ago)
        if approved and approved.analysis:
            yield PriorFiling.confirmed(figures_of(approved.analysis))
