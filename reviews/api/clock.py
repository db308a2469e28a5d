"""A filing's dates, extensions and requests for more time."""

from collections.abc import Callable
from typing import Any

from django.http import Http404
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from filings.api.base import FILING, FilingView
from reviews.desk.clock import Clock, clock_of
from reviews.models.reviews import Extension, TimeRequest
from reviews.services import extensions
from reviews.services.reasons import LONGEST_REASON


class StatedReasonSerializer(serializers.Serializer[Any]):
    reason = serializers.CharField(max_length=LONGEST_REASON, help_text="Both sides see it.")


class LaterDateSerializer(StatedReasonSerializer):
    until = serializers.DateField()


class ExtensionSerializer(serializers.ModelSerializer[Extension]):
    letter = serializers.IntegerField(
        source="round.number", allow_null=True, help_text="Null where it is of the deemer date."
    )
    granted_by = serializers.CharField()

    class Meta:
        model = Extension
        fields = ("letter", "previous", "until", "reason", "granted_by", "granted_at")


class TimeRequestSerializer(serializers.ModelSerializer[TimeRequest]):
    letter = serializers.IntegerField(source="round.number")
    state = serializers.CharField(help_text="pending, granted, declined or lapsed.")

    class Meta:
        model = TimeRequest
        fields = ("letter", "until", "reason", "asked_at", "state", "reply")


class ClockSerializer(serializers.Serializer[Clock]):
    reviewer = serializers.CharField(source="review.reviewer.username", allow_null=True)
    received_on = serializers.DateField(source="review.received_on")
    published_at = serializers.DateTimeField(
        source="review.published_at", allow_null=True, help_text="It may be yet to come."
    )
    is_estimate = serializers.BooleanField(
        source="review.is_estimate", help_text="The dates wait on the filing's publication."
    )
    comment_ends = serializers.DateField(source="review.comment_ends")
    reopened_on = serializers.DateField(source="review.reopened_on", allow_null=True)
    deemer_date = serializers.DateField(source="review.deemer_date")
    days_left = serializers.IntegerField(allow_null=True, help_text="Null once it is closed.")
    has_passed = serializers.BooleanField()
    answers_due = serializers.DateField(source="letter.due_date", allow_null=True)
    cautions = serializers.ListField(child=serializers.CharField())
    extensions = ExtensionSerializer(many=True)
    requests = TimeRequestSerializer(many=True)


class ClockView(FilingView):
    serializer_class = ClockSerializer

    def clock(self) -> Response:
        if clock := clock_of(self.filing()):
            return Response(ClockSerializer(clock).data)
        raise Http404

    def move(self, service: Callable[..., object], serializer: type[Any]) -> Response:
        service(self.user, self.filing(), **self.validated(serializer))
        return self.clock()


class Dates(ClockView):
    def get(self, request: Request, filing_id: int) -> Response:
        """A draft, or a filing loaded as history, has no clock."""
        return self.clock()


class ExtendReview(ClockView):
    @extend_schema(request=LaterDateSerializer)
    def post(self, request: Request, filing_id: int) -> Response:
        """Extend the deemer date. For supervisors."""
        return self.move(extensions.extend_review, LaterDateSerializer)


class ExtendAnswers(ClockView):
    @extend_schema(request=LaterDateSerializer)
    def post(self, request: Request, filing_id: int) -> Response:
        """Give more time to answer the open letter. This grants a pending request."""
        return self.move(extensions.extend_answers, LaterDateSerializer)


class AskForTime(ClockView):
    @extend_schema(request=LaterDateSerializer)
    def post(self, request: Request, filing_id: int) -> Response:
        """Ask for more time to answer the open letter. For actuaries."""
        return self.move(extensions.ask_for_time, LaterDateSerializer)


class DeclineTime(ClockView):
    @extend_schema(request=StatedReasonSerializer)
    def post(self, request: Request, filing_id: int) -> Response:
        """Decline the pending request."""
        return self.move(extensions.decline_time, StatedReasonSerializer)


CLOCK = f"{FILING}clock/"
urlpatterns = [
    path(CLOCK, Dates.as_view(), name="clock"),
    path(f"{CLOCK}extend-review/", ExtendReview.as_view(), name="extend-review"),
    path(f"{CLOCK}extend-answers/", ExtendAnswers.as_view(), name="extend-answers"),
    path(f"{CLOCK}ask-for-time/", AskForTime.as_view(), name="ask-for-time"),
    path(f"{CLOCK}decline-time/", DeclineTime.as_view(), name="decline-time"),
]
