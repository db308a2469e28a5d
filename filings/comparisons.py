"""Stored submissions as the engine compares them."""

from collections import OrderedDict
from functools import lru_cache, partial
from itertools import takewhile
from threading import Lock
from typing import NamedTuple

from django.db.models import Q

from filings.models.analyses import Analysis, Finding
from filings.models.events import EventKind
from filings.models.filings import Filing, Submission
from filings.models.people import User
from filings.printed import printout_of
from filings.prior import last_years_submission
from filings.services.access_log import log_readings
from filings.stored import RatesOnDemand, bytes_of, figures_of
from ratecalc.comparison.documents import DocumentChange, DocumentEvent, compare_documents
from ratecalc.comparison.side import ComparedFile, Side, in_packet
from ratecalc.comparison.whole import Comparison
from ratecalc.core.collector import collector_paused
from ratecalc.exports.comparison import comparison_workbook
from ratecalc.reading import kinds

LAST_YEAR = "last-year"
_MOST_SIDES, _MOST_FIGURES = 12, 150_000
"""That a process holds in memory. A figure takes most of a kilobyte."""
_FINDING_FIELDS = [f.name for f in Finding._meta.fields if f.name != "analysis"]


def side_of(submission: Submission) -> Side:
    """Shared between requests: never change it. Empty until the submission has been analysed."""
    return _side(_Results(submission)) if submission.analysis_id else Side()


def comparison_of(old: Submission, new: Submission) -> Comparison:
    """Shared likewise, so that each of its parts is worked out once."""
    return _comparison(side_of(old), side_of(new))


class Choice(NamedTuple):
    """A submission that can stand on one side."""

    id: str
    """Its number, or LAST_YEAR."""
    label: str
    submission: Submission
    was_approved: bool = False


class Pair(NamedTuple):
    old: Choice
    new: Choice

    @property
    def comparison(self) -> Comparison:
        return comparison_of(self.old.submission, self.new.submission)

    @property
    def unanalysed(self) -> str:
        """Why there is nothing to compare yet; else empty."""
        waiting = (each.label for each in self if not each.submission.analysis_id)
        return next((f"{label} has not been analysed yet." for label in waiting), "")

    @property
    def documents(self) -> list[DocumentChange]:
        """As in the comparison, without loading any figure."""
        return compare_documents(*(_files(side.submission) for side in self))

    def workbook(self) -> tuple[bytes, str]:
        """With its file name."""
        old, new = self.old.label, self.new.label
        name = f"Comparison, {self.new.submission.filing}, {old} and {new}.xlsx"
        return comparison_workbook(self.comparison, old, new), name

    def log_reading(self, user: User, only: str = "") -> None:
        """A redline, or a list of changed cells, shows what is in both documents."""
        shown = [
            (change.previous.name, change.document.name)
            for change in self.documents
            if change.previous
            and change.event is not DocumentEvent.UNCHANGED
            and only in ("", change.document.name)
        ]
        documents = [
            document
            for side, names in zip(self, zip(*shown, strict=True), strict=False)
            for document in side.submission.documents.current()
            .filter(Q(name__in=names) | Q(kind=kinds.PACKET))
            .defer("pages", "reading")
        ]
        log_readings(user, documents, "Compared")


def choices_for(user: User, filing: Filing) -> dict[str, Choice]:
    """Oldest first: last year's approved submission, then those of this filing."""
    visible = Submission.objects.visible_to(user).select_related("analysis", "filing__carrier")
    last = last_years_submission(filing)
    earlier = visible.filter(pk=last.pk) if last else []
    approvals = filing.events.filter(kind=EventKind.APPROVED).values_list("data", flat=True)
    approved = {data.get("number") for data in approvals}
    choices = [
        *(Choice(LAST_YEAR, f"Approved for {s.filing.plan_year}", s) for s in earlier),
        *(
            Choice(str(s.number), f"{s}{' (draft)' * s.is_draft}", s, s.number in approved)
            for s in visible.filter(filing=filing)
        ),
    ]
    return {choice.id: choice for choice in choices}


def pair_of(choices: dict[str, Choice], old: str = "", new: str = "") -> Pair | None:
    """By default the initial submission and the latest; or, with only one, last year's and it.

    After a reopening it starts from the submission that was approved.
    None where there is nothing earlier. Raises KeyError for an id that is not a choice.
    """
    if not choices:
        return None
    later = choices[new] if new else [*choices.values()][-1]
    if old:
        return Pair(choices[old], later)
    before = takewhile(lambda each: each != later, choices.values())
    approved = [each for each in before if each.was_approved]
    earlier = approved[-1] if approved else choices.get(LAST_YEAR if later.id == "1" else "1")
    return Pair(earlier, later) if earlier else None


class _Results:
    """A submission, standing for the results that it has now."""

    def __init__(self, submission: Submission) -> None:
        assert submission.analysis
        self.submission, self.analysis = submission, submission.analysis
        self._identity = self.analysis.identity

    def __hash__(self) -> int:
        return hash(self._identity)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Results) and self._identity == other._identity


_SIDES: OrderedDict[_Results, Side] = OrderedDict()
_LOADING = Lock()


def _side(results: _Results) -> Side:
    with _LOADING:
        if results in _SIDES:
            _SIDES.move_to_end(results)
            return _SIDES[results]
    submission, analysis = results.submission, results.analysis
    with collector_paused():
        rates = RatesOnDemand(submission.rates.all())
        side = Side(figures_of(analysis), rates, _report(analysis), _files(submission))
    with _LOADING:
        side = _SIDES.setdefault(results, side)
        # Two stay whatever their size, so that a comparison does not load them in turn.
        while len(_SIDES) > 2 and (
            len(_SIDES) > _MOST_SIDES
            or sum(len(s.figures) for s in _SIDES.values()) > _MOST_FIGURES
        ):
            _SIDES.popitem(last=False)
            _comparison.cache_clear()
    return side


def forget_sides() -> None:
    """For a worker, which will not want them again."""
    with _LOADING:
        _SIDES.clear()
    _comparison.cache_clear()


def _files(submission: Submission) -> list[ComparedFile]:
    """A packet is compared by the letters and memoranda that it prints for this submission."""
    files: list[ComparedFile] = []
    for d in submission.documents.current():
        if d.reading.get("packet"):
            files += (in_packet(d.name, *each) for each in printout_of(d).prose)
        else:
            files.append(
                ComparedFile(d.name, d.kind, d.sha256, d.pages, partial(bytes_of, d.sha256))
            )
    return files


@lru_cache(maxsize=6)
def _comparison(old: Side, new: Side) -> Comparison:
    return Comparison(old, new)


def _report(analysis: Analysis) -> dict[str, object]:
    return {**analysis.report, "findings": list(analysis.findings.values(*_FINDING_FIELDS))}
