"""Stored submissions as the engine compares them."""

from functools import lru_cache, partial

from filings import storage
from filings.models.analyses import Analysis, Finding
from filings.models.filings import Submission
from filings.stored import figures_of, rate_sets
from ratecalc.comparison.side import Document, Side
from ratecalc.comparison.whole import Comparison
from ratecalc.intake.errors import UnreadableFile

_FINDING_FIELDS = [f.name for f in Finding._meta.fields if f.name not in ("id", "analysis")]


def side_of(submission: Submission) -> Side:
    """Shared between requests: never change it. Empty until the submission has been analysed."""
    return _side(_Results(submission)) if submission.analysis_id else Side()


def comparison_of(old: Submission, new: Submission) -> Comparison:
    """Shared likewise, so that each of its parts is worked out once."""
    return _comparison(side_of(old), side_of(new))


class _Results:
    """A submission, standing for the results that it has now."""

    def __init__(self, submission: Submission) -> None:
        assert submission.analysis
        self.submission, self.analysis = submission, submission.analysis
        # The time tells apart the rows of two databases, as after a restore.
        self._identity = self.analysis.pk, self.analysis.finished_at

    def __hash__(self) -> int:
        return hash(self._identity)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Results) and self._identity == other._identity


@lru_cache(maxsize=12)
def _side(results: _Results) -> Side:
    submission, analysis = results.submission, results.analysis
    documents = [
        Document(d.name, d.kind, d.sha256, d.pages, partial(_read, d.sha256))
        for d in submission.documents.current()
    ]
    rates = rate_sets(submission.rates.all())
    return Side(figures_of(analysis), rates, _report(analysis), documents)


@lru_cache(maxsize=6)
def _comparison(old: Side, new: Side) -> Comparison:
    return Comparison(old, new)


def _report(analysis: Analysis) -> dict[str, object]:
    return {**analysis.report, "findings": list(analysis.findings.values(*_FINDING_FIELDS))}


def _read(sha256: str) -> bytes:
    try:
        return storage.load(sha256)
    except (OSError, storage.DamagedDocument) as error:
        raise UnreadableFile("The stored copy of a file is missing or damaged.") from error
