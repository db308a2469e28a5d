from typing import Any

from django.http import FileResponse, Http404
from django.urls import path
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from filings.api.base import FILE, FILING, SUBMISSION, FilingView
from filings.comparisons import LAST_YEAR, Pair, choices_for, pair_of
from filings.errors import Refused
from filings.jobs.queue import analysis_obstacle
from filings.web.downloads import attachment
from ratecalc.comparison.report import comparison_json, plan_json

_OLD = OpenApiParameter(
    "old",
    description=f"A submission's number, or `{LAST_YEAR}`. By default the last one approved, "
    "else the initial one.",
)
_NEW = OpenApiParameter("new", description="The same. By default the latest.")
_PLAN = OpenApiParameter("plan", description="A plan id, for its own waterfalls under `plan`.")


class ComparedSideSerializer(serializers.Serializer[Any]):
    filing = serializers.IntegerField(source="submission.filing_id")
    submission = serializers.IntegerField(source="submission.number")


class OldAndNewSerializer(serializers.Serializer[Any]):
    old = serializers.FloatField(allow_null=True)
    new = serializers.FloatField(allow_null=True)


class DriverSerializer(serializers.Serializer[Any]):
    driver = serializers.CharField()
    points = serializers.FloatField()
    flagged = serializers.BooleanField(help_text="A residual that is more than rounding.")


class ComparisonSerializer(serializers.Serializer[Any]):
    """Describes the JSON of `ratedesk diff`, with the two sides added."""

    old = ComparedSideSerializer()
    new = ComparedSideSerializer()
    nothing_changed = serializers.BooleanField()
    warnings = serializers.ListField(child=serializers.CharField())
    caveats = serializers.ListField(child=serializers.CharField())
    average_rate_change = OldAndNewSerializer()
    minimum_change = OldAndNewSerializer()
    maximum_change = OldAndNewSerializer()
    yearly_premium = OldAndNewSerializer()
    attribution = DriverSerializer(many=True)
    average_rate = serializers.DictField(allow_null=True)
    changes = serializers.ListField(child=serializers.DictField())
    plans = serializers.ListField(child=serializers.DictField())
    rates = serializers.DictField()
    documents = serializers.ListField(child=serializers.DictField())
    findings = serializers.DictField()
    plan = serializers.DictField(required=False)


class PairView(FilingView):
    def pair(self) -> Pair:
        asked, choices = self.request.query_params, choices_for(self.user, self.filing())
        new = str(self.kwargs.get("number", asked.get("new", "")))
        try:
            pair = pair_of(choices, asked.get("old", ""), new)
        except KeyError:
            raise Http404("This filing has no such submission.") from None
        if pair is None:
            raise Refused("There is no earlier submission or approved filing to compare with.")
        if obstacle := pair.unanalysed or analysis_obstacle(pair.new.submission):
            raise Refused(obstacle)
        pair.log_reading(self.user)
        return pair


class Comparison(PairView):
    @extend_schema(parameters=[_OLD, _NEW, _PLAN], responses=ComparisonSerializer)
    def get(self, request: Request, **route: int) -> Response:
        """What changed between two submissions, and what each change did to the rate."""
        pair = self.pair()
        found = pair.comparison
        body = {side: ComparedSideSerializer(each).data for side, each in pair._asdict().items()}
        one_plan = {}
        if plan := request.query_params.get("plan"):
            if plan not in found.old.plans | found.new.plans:
                raise Http404("Neither submission has that plan.")
            one_plan["plan"] = plan_json(found, plan)
        return Response({**body, **comparison_json(found), **one_plan})


class SubmissionComparison(Comparison):
    @extend_schema(parameters=[_OLD, _PLAN], responses=ComparisonSerializer)
    def get(self, request: Request, **route: int) -> Response:
        """The same, with this submission as the new side."""
        return super().get(request, **route)


class ComparisonWorkbook(PairView):
    @extend_schema(parameters=[_OLD, _NEW], responses=FILE)
    def get(self, request: Request, **route: int) -> FileResponse:
        """The comparison as a workbook."""
        return attachment(*self.pair().workbook())


urlpatterns = [
    path(f"{FILING}comparison/", Comparison.as_view(), name="comparison"),
    path(f"{FILING}comparison/workbook/", ComparisonWorkbook.as_view(), name="comparison-workbook"),
    path(f"{SUBMISSION}comparison/", SubmissionComparison.as_view(), name="submission-comparison"),
]
