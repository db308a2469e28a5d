"""A filing's timeline, the reviewers' notes in it, and the whole record as a zip."""

from typing import Any

from django.core.paginator import Paginator
from django.db.models import Q
from django.http import HttpResponse, StreamingHttpResponse

from filings.models.events import EventKind
from filings.models.filings import Submission
from filings.models.people import REVIEWERS
from filings.web.access import SignedIn
from filings.web.downloads import streamed_attachment
from filings.web.navigation import Group, filing_page, submission_route, tab
from reviews.desk.record_zip import streamed_record, zip_name
from reviews.services.working_papers import add_note
from reviews.web.moves import Move, offer, reason_field

_ACCESS = Q(kind__in=(EventKind.DOCUMENT_ACCESSED, EventKind.RECORD_DOWNLOADED))
_VIEWS = {
    "": ("Actions", ~_ACCESS),
    "notes": ("Notes", Q(kind=EventKind.NOTE)),
    "access": ("Views and downloads", _ACCESS),
    "all": ("Everything", Q()),
}


class Note(Move):
    name, roles = "note", REVIEWERS
    heading, button, done = "Add a note", "Add to the record", "Your note is in the record."
    text = reason_field("Note", "The issuer never sees it. It cannot be changed later.", rows=5)

    def is_offered(self) -> bool:
        return True

    def make(self, **cleaned: Any) -> None:
        add_note(self.user, self.filing, **cleaned)


def record(request: SignedIn, submission: Submission) -> HttpResponse:
    moves = offer(request, submission, [Note])
    if isinstance(moves, HttpResponse):
        return moves
    views = {k: view for k, view in _VIEWS.items() if k != "notes" or request.user.reviews}
    show = asked if (asked := request.GET.get("show", "")) in views else ""
    events = submission.filing.events.visible_to(request.user).filter(views[show][1])
    pages = Paginator(events.select_related("actor").reverse(), 100)
    context = {
        "moves": moves,
        "page": pages.get_page(request.GET.get("page")),
        "views": [(name, label, name == show) for name, (label, _) in views.items()],
    }
    return filing_page(request, submission, "reviews/record.html", context)


def download(request: SignedIn, submission: Submission) -> StreamingHttpResponse:
    filing, once = submission.filing, request.GET.get("carried") == "once"
    return streamed_attachment(
        streamed_record(request.user, filing, carried_once=once), zip_name(filing)
    )


urlpatterns = [
    tab(
        "record",
        record,
        "Record",
        order=110,
        shown=lambda user, sent: not sent.is_draft,
        group=Group.DECISION,
    ),
    submission_route("record/zip/", download, "record-zip"),
]
