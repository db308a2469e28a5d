from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.views.decorators.http import require_POST

from filings.web.access import SignedIn
from reviews.models.notifications import Notification
from reviews.services.notifications import mark_read


def notifications(request: SignedIn) -> HttpResponse:
    if request.method == "POST":
        mark_read(request.user)
        return redirect("notifications")
    own = Notification.objects.visible_to(request.user).select_related("filing__carrier")
    page = Paginator(own, 50).get_page(request.GET.get("page"))
    return render(request, "reviews/notifications.html", {"page": page})


@require_POST
def follow(request: SignedIn, pk: int) -> HttpResponse:
    notification = get_object_or_404(Notification.objects.visible_to(request.user), pk=pk)
    mark_read(request.user, [pk])
    return redirect(notification.url)


urlpatterns = [
    path("notifications/", notifications, name="notifications"),
    path("notifications/<int:pk>/", follow, name="follow-notification"),
]
