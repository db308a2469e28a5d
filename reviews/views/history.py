from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path

from filings.models.people import Role
from filings.services.drafts import uploads_from
from filings.web.access import SignedIn, roles
from filings.web.navigation import menu
from ratecalc.reading.intake import limits
from reviews.history import job
from reviews.models.history import HistoryLoad, Holds, LoadStage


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
    if request.method == "POST":
        job.proceed(
            request.user, load, LoadStage.LOADING if "load" in request.POST else LoadStage.CHECKING
        )
        return redirect("history-load", pk)
    return render(request, "reviews/history_load.html", {"load": load})


menu("Earlier years", "history", order=30, roles=(Role.SUPERVISOR,), under="department")
urlpatterns = [
    path("history/", history, name="history"),
    path("history/<int:pk>/", history_load, name="history-load"),
]
