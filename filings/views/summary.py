from typing import Any

from django.http import HttpResponse

from filings.comparisons import side_of
from filings.models.analyses import Analysis, Finding
from filings.models.filings import Submission
from filings.web.access import SignedIn
from filings.web.navigation import filing_page, tab
from ratecalc.measures.assumptions import main_measures
from ratecalc.measures.catalogue import MEASURES
from ratecalc.measures.headlines import HEADLINES
from ratecalc.report import extent
from ratecalc.rules.findings import UNRECOGNIZED

LEADING_CAUSES = 10
_RATES = ("index_rate", "market_adjusted_index_rate", "gross_premium", "average_rate_change")


def summary(request: SignedIn, submission: Submission) -> HttpResponse:
    context = _context(submission, submission.analysis) if submission.analysis else {}
    return filing_page(request, submission, "filings/summary.html", context)


def _context(submission: Submission, analysis: Analysis) -> dict[str, Any]:
    side, report = side_of(submission), analysis.report
    keys = {name: headline.key(side.development) for name, headline in HEADLINES.items()}
    earlier = submission.filing.submissions.filter(number__lt=submission.number)
    by_cause: dict[object, list[Finding]] = {}
    for finding in analysis.findings.all():
        by_cause.setdefault(finding.cause or finding.pk, []).append(finding)
    held_up = report.get("not_recomputed", {})
    causes = list(by_cause.values())
    return {
        "measures": {name: each.stated(side.development) for name, each in MEASURES.items()},
        "initial": earlier.select_related("analysis").first(),
        "rates": [
            (
                HEADLINES[name],
                keys[name],
                filed,
                None if name in held_up else report["summary"][name],
            )
            for name in _RATES
            if (filed := report["filed"].get(name)) is not None
        ],
        "assumptions": main_measures(side.development),
        "doubts": [each for cause in causes for each in cause if each.rule == UNRECOGNIZED],
        "causes": causes[:LEADING_CAUSES],
        "more": sum(map(len, causes[LEADING_CAUSES:])),
        "notes": sum(map(len, causes)) - analysis.errors - analysis.questions,
        "passed": list(report["rules"].values()).count("passed"),
        "extent": extent(report),
        "unreadable": [document for document in report["documents"] if document["error"]],
    }


urlpatterns = [tab("summary", summary, "Summary", order=10)]
