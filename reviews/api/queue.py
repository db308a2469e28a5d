"""The queue, assignment and search."""

from typing import Any

from django.db.models import QuerySet
from django.urls import path
from django_filters.rest_framework import DjangoFilterBackend
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.generics import ListAPIView
from rest_framework.pagination import PageNumberPagination
from rest_framework.request import Request
from rest_framework.response import Response

from filings.api.base import FILING, FilingView
from filings.api.filings import FilingSerializer
from filings.models.filings import Filing
from filings.models.people import Role
from filings.services.guards import require_role
from reviews.desk import search as searching
from reviews.desk.clock import days_until
from reviews.desk.queue import QueueFilter, assignable, queue
from reviews.services.queue import assign


class QueueEntrySerializer(FilingSerializer):
    reviewer = serializers.CharField(source="review.reviewer.username", allow_null=True)
    turn = serializers.CharField(
        allow_null=True, help_text="issuer, reviewer or supervisor; for an issuer, department."
    )
    requested_change = serializers.FloatField(source="rate_change", allow_null=True)
    lives = serializers.IntegerField(allow_null=True)
    open_errors = serializers.IntegerField(allow_null=True, help_text="Null once it is closed.")
    deemer_date = serializers.DateField(allow_null=True)
    days_left = serializers.SerializerMethodField()
    answers_due = serializers.DateField(allow_null=True)
    asks_for_time = serializers.BooleanField()

    class Meta(FilingSerializer.Meta):
        fields: Any = (
            *FilingSerializer.Meta.fields,
            *("reviewer", "turn", "requested_change", "lives", "open_errors"),
            *("deemer_date", "days_left", "answers_due", "asks_for_time"),
        )

    def get_days_left(self, filing: Any) -> int | None:
        return days_until(filing.deemer_date) if filing.deemer_date else None


class QueuePages(PageNumberPagination):
    """A cursor needs a column that never changes, and these sort by ones that do."""

    page_size = 100


class Queue(FilingView, ListAPIView[Filing]):
    """Filings with whose turn it is and the days left. One's own come first, by deemer date."""

    serializer_class = QueueEntrySerializer
    queryset = Filing.objects.none()
    pagination_class = QueuePages
    filter_backends = (DjangoFilterBackend,)
    filterset_class = QueueFilter

    def get_queryset(self) -> QuerySet[Filing]:
        return queue(self.user)


class AssignmentSerializer(serializers.Serializer[Any]):
    reviewer = serializers.CharField(help_text="A username.")

    def validate_reviewer(self, username: str) -> Any:
        if reviewer := assignable().filter(username=username).first():
            return reviewer
        raise serializers.ValidationError("There is no such active reviewer or supervisor.")


class Assignment(FilingView):
    @extend_schema(request=AssignmentSerializer, responses={204: None})
    def put(self, request: Request, filing_id: int) -> Response:
        """Assign the primary reviewer. For supervisors."""
        filing = self.filing()
        require_role(self.user, Role.SUPERVISOR)
        assign(self.user, filing, **self.validated(AssignmentSerializer))
        return Response(status=204)


class SearchWordsSerializer(serializers.Serializer[Any]):
    q = serializers.CharField(max_length=searching.LONGEST_QUERY, help_text="Quote a phrase.")


class SearchHitSerializer(serializers.Serializer[Any]):
    filing = serializers.IntegerField(source="filing.pk")
    title = serializers.CharField()
    url = serializers.CharField(help_text="Of its page.")
    excerpt = serializers.SerializerMethodField()

    def get_excerpt(self, hit: searching.Hit) -> str:
        return "".join(piece for piece, _ in hit.excerpt)


class SearchGroupSerializer(serializers.Serializer[Any]):
    kind = serializers.CharField()
    hits = SearchHitSerializer(many=True)
    has_more = serializers.BooleanField()


class SearchResultsSerializer(serializers.Serializer[Any]):
    results = SearchGroupSerializer(many=True)


class Search(FilingView):
    @extend_schema(parameters=[SearchWordsSerializer], responses=SearchResultsSerializer)
    def get(self, request: Request) -> Response:
        """Search objections, answers, notes and memoranda: the newest 50 of each."""
        words = SearchWordsSerializer(data=request.query_params)
        words.is_valid(raise_exception=True)
        found = searching.search(self.user, words.validated_data["q"])
        return Response(SearchResultsSerializer({"results": found}).data)


urlpatterns = [
    path("queue/", Queue.as_view(), name="queue"),
    path("search/", Search.as_view(), name="search"),
    path(f"{FILING}reviewer/", Assignment.as_view(), name="reviewer"),
]
