from django.http import FileResponse, HttpResponse
from django.shortcuts import get_object_or_404

from filings import storage
from filings.models.filings import Submission
from filings.services.access_log import log_access
from filings.web.access import SignedIn
from filings.web.downloads import attachment
from filings.web.navigation import filing_page, submission_route, tab


def documents(request: SignedIn, submission: Submission) -> HttpResponse:
    context = {"documents": submission.documents.current().defer("pages")}
    return filing_page(request, submission, "filings/documents.html", context)


def download(request: SignedIn, submission: Submission, pk: int) -> FileResponse:
    document = get_object_or_404(submission.documents.visible_to(request.user), pk=pk)
    log_access(request.user, document)
    return attachment(storage.open_stored(document.sha256), document.name)


urlpatterns = [
    tab("documents", documents, "Documents", order=70),
    submission_route("documents/<int:pk>/download/", download, "download"),
]
