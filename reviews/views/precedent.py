from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render

from filings.models.analyses import Finding
from filings.models.filings import Submission
from filings.models.people import REVIEWERS
from filings.web.access import SignedIn, roles
from filings.web.navigation import filing_page, submission_route
from reviews.precedent.asked import asked_before


@roles(*REVIEWERS)
def precedent(request: SignedIn, submission: Submission, finding_id: int) -> HttpResponse:
    findings = Finding.objects.visible_to(request.user).filter(analysis__submission=submission)
    finding = get_object_or_404(findings, pk=finding_id)
    context = {"finding": finding, "precedents": asked_before(request.user, finding)}
    if request.headers.get("HX-Request"):
        return render(request, "reviews/_precedent.html", context)
    return filing_page(request, submission, "reviews/precedent.html", context, under="findings")


urlpatterns = [submission_route("findings/<int:finding_id>/precedent/", precedent, "precedent")]
