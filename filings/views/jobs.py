"""Queued, running and failed jobs, and the state of what they run on."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Count
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.views.decorators.http import require_POST

from filings.health import run_checks
from filings.jobs.queue import MOST_ATTEMPTS
from filings.models.analyses import Analysis
from filings.models.people import Role
from filings.services.jobs import retry_job, unfinished_jobs
from filings.web.access import SignedIn, roles
from filings.web.navigation import menu


@roles(Role.SUPERVISOR)
def jobs(request: SignedIn) -> HttpResponse:
    unfinished = unfinished_jobs()
    rows = unfinished.select_related("submission__filing__carrier").defer("report", "parameters")
    context = {
        "page": Paginator(rows.order_by("status", "pk"), 100).get_page(request.GET.get("page")),
        "counts": dict(unfinished.order_by().values_list("status").annotate(Count("pk"))),
        "faults": [check for check in run_checks() if check.fault],
        "most_attempts": MOST_ATTEMPTS,
    }
    return render(request, "filings/jobs.html", context)


@require_POST
@roles(Role.SUPERVISOR)
def retry(request: SignedIn, pk: int) -> HttpResponse:
    retry_job(request.user, get_object_or_404(Analysis, pk=pk))
    messages.success(request, f"The analysis of job {pk} is queued again.")
    return redirect("jobs")


menu("Jobs", "jobs", order=90, roles=(Role.SUPERVISOR,), under="department")
urlpatterns = [
    path("jobs/", jobs, name="jobs"),
    path("jobs/<int:pk>/retry/", retry, name="retry-job"),
]
