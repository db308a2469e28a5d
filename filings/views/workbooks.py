from django.http import FileResponse

from filings.models.filings import Submission
from filings.web.access import SignedIn
from filings.web.downloads import attachment
from filings.web.navigation import submission_route
from filings.workbooks import development_file, supporting_exhibits_file


def development(request: SignedIn, submission: Submission) -> FileResponse:
    return attachment(*development_file(submission))


def supporting_exhibits(request: SignedIn, submission: Submission) -> FileResponse:
    return attachment(*supporting_exhibits_file(submission))


urlpatterns = [
    submission_route("development/workbook/", development, "development-workbook"),
    submission_route("supporting-exhibits/", supporting_exhibits, "supporting-exhibits"),
]
