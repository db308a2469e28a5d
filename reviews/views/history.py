from django import forms
from django.contrib import messages
from django.http import FileResponse, Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path

from filings.models.events import Event, EventKind
from filings.models.people import Role
from filings.services.drafts import uploads_from
from filings.web.access import SignedIn, roles
from filings.web.downloads import stored_attachment
from filings.web.navigation import menu
from filings.web.refusals import refusals_on
from ratecalc.core.wording import counted
from ratecalc.reading.intake import limits
from reviews.history import job
from reviews.history.undoing import undo_load, undoable
from reviews.history.versions import rival_versions
from reviews.models.history import HistoryLoad, Holds, LoadStage
from reviews.web.moves import reason_field
from reviews.web.revoking import PUBLIC_LEARNS


class UndoForm(forms.Form):
    reason = reason_field("Reason")


@roles(Role.SUPERVISOR)
def history(request: SignedIn) -> HttpResponse:
    if request.method == "POST":
        files = {holds: file for holds in Holds for file in request.FILES.getlist(holds.value)[:1]}
        uploads = dict(zip(files, uploads_from(list(files.values())), strict=True))
        more = [file for holds in Holds for file in request.FILES.getlist(holds.value)[1:]]
        load = job.begin(request.user, uploads, list(uploads_from(more)) if more else [])
        return redirect("history-load", load.pk)
    loads = HistoryLoad.objects.select_related("created_by").prefetch_related("files")
    context = {
        "loads": loads.order_by("-id")[:50],
        "most_files": limits.FILES,
        "most_megabytes": limits.megabytes(limits.FILE_BYTES),
    }
    return render(request, "reviews/history.html", context)


@roles(Role.SUPERVISOR)
def history_load(request: SignedIn, pk: int) -> HttpResponse:
    load = get_object_or_404(HistoryLoad, pk=pk)
    undoing = UndoForm(request.POST if "undo" in request.POST else None)
    if undoing.is_valid():
        with refusals_on(undoing):
            undone = counted(undo_load(request.user, load, **undoing.cleaned_data), "filing")
            messages.success(request, f"Took back {undone} and the rates. {PUBLIC_LEARNS}")
            return redirect("history-load", pk)
    elif request.method == "POST" and not undoing.is_bound:
        stage = LoadStage.LOADING if "load" in request.POST else LoadStage.CHECKING
        approved = [name for key, name in request.POST.items() if key.startswith("approved-")]
        job.proceed(request.user, load, stage, [str(name) for name in approved])
        return redirect("history-load", pk)
    rivals = rival_versions(load.results) if load.stage == LoadStage.CHECKED else {}
    stored = [result["filing"] for result in load.results if "filing" in result]
    undone_events = Event.objects.filter(kind=EventKind.HISTORY_UNDONE, filing__in=stored)
    context = {
        "load": load,
        "rivals": rivals,
        "to_load": load.loadable - sum(len(names) - 1 for names in rivals.values()),
        "undoable": undoable(load).count(),
        "undone": set(undone_events.values_list("filing", flat=True)),
        "undoing": undoing,
    }
    return render(request, "reviews/history_load.html", context)


@roles(Role.SUPERVISOR)
def download(request: SignedIn, pk: int, place: int) -> FileResponse:
    """A file as it was sent, whether or not it could be loaded. `place` counts from 1."""
    files = list(get_object_or_404(HistoryLoad, pk=pk).files.all())
    if not 0 < place <= len(files):
        raise Http404
    return stored_attachment(files[place - 1].sha256, files[place - 1].name)


menu("Earlier years", "history", order=30, roles=(Role.SUPERVISOR,), under="department")
urlpatterns = [
    path("history/", history, name="history"),
    path("history/<int:pk>/", history_load, name="history-load"),
    path("history/<int:pk>/files/<int:place>/", download, name="history-file"),
]
