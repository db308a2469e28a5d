from django.http import HttpResponse

from filings.models.filings import Submission
from filings.outlines import outline_of
from filings.web.access import SignedIn
from filings.web.navigation import Group, filing_page, tab


def plans(request: SignedIn, submission: Submission) -> HttpResponse:
    outline = outline_of(submission)
    rated = set(outline.rated)
    rows = [
        (plan, outline.plans.get(plan.hios_id), plan.hios_id in rated)
        for plan in submission.plans.all()
    ]
    has_changes = any(plan.filed_rate_change is not None for plan, _, _ in rows)
    context = {"plans": rows, "has_changes": has_changes}
    return filing_page(request, submission, "filings/plans.html", context)


urlpatterns = [tab("plans", plans, "Plans", order=50, group=Group.AS_FILED)]
