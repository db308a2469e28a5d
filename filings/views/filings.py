"""Starting a filing, opening one, and following its analysis."""

from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import path
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRefresh

from filings.models.filings import Filing, Submission
from filings.models.people import FILERS, Role
from filings.services.drafts import add_files, start_filing, uploads_from
from filings.services.guards import require_role
from filings.services.retrying import retry_analysis
from filings.web.access import SignedIn, filing_for, roles
from filings.web.navigation import menu, submission_route
from filings.web.refusals import back, go


@roles(*FILERS)
def new_filing(request: SignedIn, begun: Filing | None = None) -> HttpResponse:
    """`begun` is a filing that was made through the API, and has no files yet."""
    if begun is None:
        require_role(request.user, Role.ACTUARY)
    if request.method == "POST":
        user, uploads = request.user, uploads_from(request.FILES.getlist("files"))
        draft = add_files(user, begun, uploads) if begun else start_filing(user, uploads)
        return go(request, draft.get_absolute_url())
    return render(request, "filings/new.html", {"begun": begun})


def filing(request: SignedIn, filing_id: int) -> HttpResponseBase:
    found = filing_for(request.user, filing_id)
    submission = found.latest or found.submissions.visible_to(request.user).last()
    return redirect(submission) if submission else new_filing(request, found)


def progress(request: SignedIn, submission: Submission) -> HttpResponse:
    job = submission.last_job()
    if job is None or not job.is_pending:
        return HttpResponseClientRefresh()
    return render(request, "filings/_job.html", {"job": job, "submission": submission})


@require_POST
def retry(request: SignedIn, submission: Submission) -> HttpResponse:
    retry_analysis(request.user, submission)
    return back(request)


menu("New filing", "new-filing", order=20, roles=(Role.ACTUARY,))
urlpatterns = [
    path("filings/new/", new_filing, name="new-filing"),
    path("filings/<int:filing_id>/", filing, name="filing"),
    submission_route("progress/", progress, "progress"),
    submission_route("retry/", retry, "retry"),
]
