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
    causes = list(by_cause.values())
    return {
        "measures": outline.measures,
        "initial": earlier.select_related("analysis").first(),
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
        "doubts": [each for cause in causes for each in cause if each.rule == UNRECOGNIZED],
        "assumptions": outline.assumptions,
        "causes": causes[:LEADING_CAUSES],
        "more": sum(map(len, causes[LEADING_CAUSES:])),
        "notes": sum(map(len, causes)) - analysis.errors - analysis.questions,
        "passed": list(report["rules"].values()).count("passed"),
        "extent": extent(report),
        "unreadable": [document for document in report["documents"] if document["error"]],
    }


urlpatterns = [tab("summary", summary, "Summary", order=10)]
