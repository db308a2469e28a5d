from django.http import HttpResponse

from filings.comparisons import side_of
from filings.models.filings import Submission
from filings.web.access import SignedIn
from filings.web.navigation import Group, filing_page, tab


def plans(request: SignedIn, submission: Submission) -> HttpResponse:
    side = side_of(submission)
    rated = {rates.plan for rates in side.rates}
    rows = [
        (plan, side.plans.get(plan.hios_id), plan.hios_id in rated)
        for plan in submission.plans.all()
    ]
    has_changes = any(plan.filed_rate_change is not None for plan, _, _ in rows)
    context = {"plans": rows, "has_changes": has_changes}
    return filing_page(request, submission, "filings/plans.html", context)


urlpatterns = [tab("plans", plans, "Plans", order=50, group=Group.AS_FILED)]
