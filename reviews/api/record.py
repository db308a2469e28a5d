"""The timeline, notes, the zip of the record, and notifications."""

from typing import Any

from django.db.models import QuerySet
from django.http import StreamingHttpResponse
from django.urls import path
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.generics import ListAPIView
from rest_framework.request import Request
from rest_framework.response import Response

from filings.api.base import FILE, FILING, FilingView
from filings.models.events import Event
from filings.web.downloads import streamed_attachment
from filings.web.routes import LARGEST_ID
from reviews.desk.record_zip import streamed_record, zip_name
from reviews.models.notifications import Notification
from reviews.services.notifications import mark_read
from reviews.services.reasons import LONGEST_REASON
from reviews.services.working_papers import add_note


class EventSerializer(serializers.ModelSerializer[Event]):
    actor = serializers.CharField(allow_null=True, help_text="Null where Ratedesk itself acted.")

    class Meta:
        model = Event
        fields = ("id", "at", "actor", "kind", "text", "audience")


class ReviewerNoteSerializer(serializers.Serializer[Any]):
    text = serializers.CharField(max_length=LONGEST_REASON)


class NotificationSerializer(serializers.ModelSerializer[Notification]):
    class Meta:
        model = Notification
        fields = ("id", "filing", "text", "url", "created_at", "read_at", "mailed_at")


class ReadNotificationsSerializer(serializers.Serializer[Any]):
    ids = serializers.ListField(
        child=serializers.IntegerField(min_value=1, max_value=LARGEST_ID),
        max_length=1000,
        required=False,
        help_text="Left out, all of them.",
    )


class Events(FilingView, ListAPIView[Event]):
    """The filing's timeline, the earliest first, as far as your side may see it."""

    serializer_class = EventSerializer
    queryset = Event.objects.none()

    def get_queryset(self) -> QuerySet[Event]:
        return self.filing().events.visible_to(self.user).select_related("actor")


class Notes(FilingView):
    @extend_schema(request=ReviewerNoteSerializer, responses={201: EventSerializer})
    def post(self, request: Request, filing_id: int) -> Response:
        """Add a note to the timeline. The issuer never sees it."""
        note = add_note(self.user, self.filing(), **self.validated(ReviewerNoteSerializer))
        return Response(EventSerializer(note).data, status=201)


_CARRIED = OpenApiParameter(
    "carried", str, enum=["once"], description="Leave a carried file out of later submissions."
)


class Record(FilingView):
    @extend_schema(parameters=[_CARRIED], responses=FILE)
    def get(self, request: Request, filing_id: int) -> StreamingHttpResponse:
        """The whole record as a zip. The Department's copy holds its notes."""
        filing, once = self.filing(), request.query_params.get("carried") == "once"
        return streamed_attachment(
            streamed_record(self.user, filing, carried_once=once), zip_name(filing)
        )


class Notifications(FilingView, ListAPIView[Notification]):
    """Your notifications, the earliest first."""

    serializer_class = NotificationSerializer
    queryset = Notification.objects.none()

    def get_queryset(self) -> QuerySet[Notification]:
        return Notification.objects.visible_to(self.user)


class MarkRead(FilingView):
    @extend_schema(request=ReadNotificationsSerializer, responses={204: None})
    def post(self, request: Request) -> Response:
        """Mark notifications as read."""
        mark_read(self.user, **self.validated(ReadNotificationsSerializer))
        return Response(status=204)


urlpatterns = [
    path(f"{FILING}events/", Events.as_view(), name="events"),
    path(f"{FILING}notes/", Notes.as_view(), name="notes"),
    path(f"{FILING}record/", Record.as_view(), name="record"),
    path("notifications/", Notifications.as_view(), name="notifications"),
    path("notifications/read/", MarkRead.as_view(), name="notifications-read"),
]
