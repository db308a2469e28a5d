from typing import Any

from django.http import HttpResponse

from filings.models.analyses import Analysis, Finding
from filings.models.filings import Submission
from filings.outlines import outline_of
from filings.web.access import SignedIn
from filings.web.navigation import filing_page, tab
from ratecalc.measures.headlines import HEADLINES
from ratecalc.report import extent
from ratecalc.rules.findings import UNRECOGNIZED

LEADING_CAUSES = 10
_RATES = ("index_rate", "market_adjusted_index_rate", "gross_premium", "average_rate_change")


def summary(request: SignedIn, submission: Submission) -> HttpResponse:
    context = _context(submission, submission.analysis) if submission.analysis else {}
    return filing_page(request, submission, "filings/summary.html", context)


def _context(submission: Submission, analysis: Analysis) -> dict[str, Any]:
    outline, report = outline_of(submission), analysis.report
    earlier = submission.filing.submissions.filter(number__lt=submission.number)
    by_cause: dict[object, list[Finding]] = {}
    for finding in analysis.findings.all():
        by_cause.setdefault(finding.cause or finding.pk, []).append(finding)
    held_up = report.get("not_recomputed", {})
    doubts = [each for cause in by_cause.values() for each in cause if each.rule == UNRECOGNIZED]
    # The doubts have a notice of their own.
    causes = [cause for cause in by_cause.values() if cause[0].rule != UNRECOGNIZED]
    initial, count = earlier.select_related("analysis").first(), sum(map(len, by_cause.values()))
    return {
        "measures": outline.measures,
        "initial": initial,
        "initial_change": _requested(initial.analysis) if initial and initial.analysis else None,
        "rates": [
            (
                HEADLINES[name],
                outline.headline_keys[name],
                filed,
                None if name in held_up else report["summary"][name],
            )
            for name in _RATES
            if (filed := report["filed"].get(name)) is not None
        ],
        "doubts": doubts,
        "assumptions": outline.assumptions,
        "causes": causes[:LEADING_CAUSES],
        "more": sum(map(len, causes[LEADING_CAUSES:])),
        "notes": count - analysis.errors - analysis.questions,
        "passed": list(report["rules"].values()).count("passed"),
        "extent": extent(report),
        "unreadable": [document for document in report["documents"] if document["error"]],
    }


def _requested(analysis: Analysis) -> float | None:
    """A packet often prints only the cover letter of a first submission."""
    letters = (each["letter"] for each in analysis.report["documents"] if each.get("letter"))
    stated = [analysis.average_rate_change, *(each["average_change"]["read"] for each in letters)]
    return next((each for each in stated if each is not None), None)


urlpatterns = [tab("summary", summary, "Summary", order=10)]
