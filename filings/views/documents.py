"""What was made of each document, and the document itself as a grid or as text."""

from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import FileResponse, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.http import urlencode
from django.views.decorators.http import require_POST

from filings.models.documents import Document
from filings.models.filings import Submission
from filings.models.people import FILERS
from filings.printed import first_number
from filings.services.access_log import log_access, log_opening
from filings.services.corrections import correct_kind, type_figures
from filings.sheets import sheets_of
from filings.web.access import SignedIn, roles
from filings.web.corrections import KindForm, TypedForm, letter_lines
from filings.web.downloads import stored_attachment
from filings.web.grid import grid_context
from filings.web.navigation import Group, filing_page, submission_route, tab
from ratecalc.core.figures import TYPED, Source
from ratecalc.core.wording import quoted
from ratecalc.reading.intake.errors import UnreadableFile
from ratecalc.reading.intake.window import NoSuchPlace, window_on
from ratecalc.reading.prose.typed import BadEntries

_PAGES_AT_ONCE = 50


def documents(request: SignedIn, submission: Submission) -> HttpResponse:
    context = {"documents": submission.documents.current().defer("pages")}
    return filing_page(request, submission, "filings/documents.html", context)


def source(request: SignedIn, submission: Submission) -> HttpResponse:
    """Where a `{% cell %}` leads."""
    cited = Source(*(request.GET.get(name, "").replace("\0", "") for name in Source._fields))
    named = submission.documents.visible_to(request.user).filter(name=cited.file).defer("pages")
    found = named.current().first() or named.last()
    if found is None:
        messages.warning(request, f"{submission} has no file named {quoted(cited.file)}.")
        return redirect(submission.url("documents"))
    unit = (found.reading.get("packet") or {}).get("unit", "page")
    if found.has_print and cited.cell.startswith(unit):
        query = urlencode({"place": str(first_number(cited.cell)), "cell": cited.cell})
        return redirect(f"{submission.url('document-print', found.pk)}?{query}#print")
    place = ""
    if cited.sheet:
        place = f"?{urlencode({'sheet': cited.sheet, 'cell': cited.cell})}#cited"
    elif cited.page:
        place = f"?page={cited.page}#page-{cited.page}"
    elif cited.cell == TYPED:
        place = "#figures"
    return redirect(found.get_absolute_url() + place)


def document(request: SignedIn, submission: Submission, pk: int) -> HttpResponse:
    found = _find(request, submission, pk)
    return _page(request, found, TypedForm(initial=found.typed))


def download(request: SignedIn, submission: Submission, pk: int) -> FileResponse:
    found = _find(request, submission, pk)
    log_access(request.user, found)
    return stored_attachment(found.sha256, found.name)


@require_POST
@roles(*FILERS)
def kind(request: SignedIn, submission: Submission, pk: int) -> HttpResponse:
    found = correct_kind(request.user, _find(request, submission, pk), request.POST.get("kind", ""))
    messages.success(request, f"The kind of {found.name} is saved.")
    return redirect(found)


@require_POST
@roles(*FILERS)
def typed(request: SignedIn, submission: Submission, pk: int) -> HttpResponse:
    found, form = _find(request, submission, pk), TypedForm(request.POST)
    if form.is_valid():
        try:
            type_figures(request.user, found, form.cleaned_data)
        except BadEntries as bad:
            for name, error in bad.errors.items():
                form.add_error(name, error)
        else:
            messages.success(request, "The figures are saved.")
            return redirect(found)
    return _page(request, found, form)


def _find(request: SignedIn, submission: Submission, pk: int) -> Document:
    return get_object_or_404(submission.documents.visible_to(request.user), pk=pk)


def _page(request: SignedIn, found: Document, form: TypedForm) -> HttpResponse:
    submission = found.submission
    log_opening(request.user, found)
    context = {
        "document": found,
        "may_correct": submission.is_draft and not (found.set_aside or submission.filing.is_closed),
        "kind_form": KindForm(initial={"kind": found.chosen_kind}),
        "typed_form": form,
        "letter": letter_lines(found, form),
        **(_text(request, found) if found.pages else _grid(request, found)),
    }
    response = filing_page(request, submission, "filings/document.html", context, under="documents")
    response["Cache-Control"] = "private, no-store"
    return response


def _text(request: SignedIn, found: Document) -> dict[str, Any]:
    cited = _number(request, "page") or 0
    parts = Paginator(list(enumerate(found.pages, 1)), _PAGES_AT_ONCE)
    return {"text": parts.get_page(max(cited - 1, 0) // _PAGES_AT_ONCE + 1), "cited_page": cited}


def _grid(request: SignedIn, found: Document) -> dict[str, Any]:
    try:
        book = sheets_of(found)
    except UnreadableFile as error:
        return {"unshown": str(error)}
    if not book:
        return {}
    sheet, cell = request.GET.get("sheet", ""), request.GET.get("cell", "")
    try:
        window = window_on(book, sheet, cell, _number(request, "top"), _number(request, "left"))
    except NoSuchPlace as error:
        messages.warning(request, str(error))
        window = window_on(book, sheet if any(each.name == sheet for each in book) else "")
    return {"grid": grid_context(book, window)}


def _number(request: SignedIn, name: str) -> int | None:
    try:
        return int(request.GET.get(name, ""))
    except ValueError:
        return None


urlpatterns = [
    tab("documents", documents, "Documents", order=70, group=Group.AS_FILED),
    submission_route("documents/source/", source, "source"),
    submission_route("documents/<int:pk>/", document, "document"),
    submission_route("documents/<int:pk>/download/", download, "download"),
    submission_route("documents/<int:pk>/kind/", kind, "document-kind"),
    submission_route("documents/<int:pk>/typed/", typed, "document-typed"),
]
