from typing import Any

from django.http import HttpResponse

from filings.models.analyses import Analysis
from filings.models.filings import Submission
from filings.stored import development_of
from filings.web.access import SignedIn
from filings.web.navigation import filing_page, tab
from ratecalc.headlines import HEADLINES

LEADING_FINDINGS = 5


def summary(request: SignedIn, submission: Submission) -> HttpResponse:
    context = _context(submission, submission.analysis) if submission.analysis else {}
    return filing_page(request, submission, "filings/summary.html", context)


def _context(submission: Submission, analysis: Analysis) -> dict[str, Any]:
    development, report = development_of(analysis), analysis.report
    changes = [c for c in submission.plans.values_list("filed_rate_change", flat=True) if c]
    statuses = list(report["rules"].values())
    return {
        "headlines": [
            (headline.label, headline.key(development), headline.unit, filed, report["summary"][n])
            for n, headline in HEADLINES.items()
            if (filed := report["filed"].get(n)) is not None
        ],
        "range": (min(changes), max(changes)) if changes else None,
        "findings": analysis.findings.all()[:LEADING_FINDINGS],
        "passed": statuses.count("passed"),
        "not_run": len(report["not_run"]),
        "unreadable": [document for document in report["documents"] if document["error"]],
    }


urlpatterns = [tab("summary", summary, "Summary", order=10)]
