"""The Department's queue, and an actuary's own filings."""

from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import render
from django.urls import path

from filings.models.filings import Filing
from filings.models.people import DEPARTMENT, Role
from filings.web.access import SignedIn
from filings.web.navigation import menu


def home(request: SignedIn) -> HttpResponse:
    filings = (
        Filing.objects.visible_to(request.user)
        .select_related("carrier", "latest__analysis")
        .defer("latest__analysis__report", "latest__analysis__parameters")
        .order_by("-id")
    )
    page = Paginator(filings, 25).get_page(request.GET.get("page"))
    return render(request, "reviews/home.html", {"page": page})


menu("Queue", "home", order=10, roles=DEPARTMENT)
menu("My filings", "home", order=10, roles=(Role.ACTUARY,))
urlpatterns = [path("", home, name="home")]
