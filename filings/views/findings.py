from collections import defaultdict

from django.http import HttpResponse

from filings.models.filings import Submission
from filings.web.access import SignedIn
from filings.web.navigation import filing_page, tab


def findings(request: SignedIn, submission: Submission) -> HttpResponse:
    by_cause = defaultdict(list)
    for finding in submission.analysis.findings.all() if submission.analysis else ():
        by_cause[finding.cause].append(finding)
    return filing_page(request, submission, "filings/findings.html", {"groups": by_cause.values()})


urlpatterns = [tab("findings", findings, "Findings", order=20)]
