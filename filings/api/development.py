"""A submission's development: each figure explained, and the workbooks made from it."""

from typing import Any

from django.http import FileResponse, Http404
from django.urls import path
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from filings.api.base import FILE, SUBMISSION, FilingView
from filings.explanations import explanation_of
from filings.web.downloads import attachment
from filings.workbooks import development_file, supporting_exhibits_file


class SourceSerializer(serializers.Serializer[Any]):
    file = serializers.CharField()
    sheet = serializers.CharField()
    cell = serializers.CharField()


class FigureLineSerializer(serializers.Serializer[Any]):
    figure = serializers.CharField(source="key")
    name = serializers.CharField(source="label")
    value = serializers.FloatField(allow_null=True)
    cell = SourceSerializer(source="source", allow_null=True)
    computed = serializers.BooleanField()


class IntervalSerializer(serializers.Serializer[Any]):
    low = serializers.FloatField()
    high = serializers.FloatField()


class FigureExplanationSerializer(serializers.Serializer[Any]):
    figure = serializers.CharField(source="key")
    name = serializers.CharField(source="label")
    unit = serializers.CharField(source="unit.name")
    filed = serializers.JSONField(allow_null=True)
    cell = SourceSerializer(source="source", allow_null=True)
    formula = serializers.CharField(help_text="In words. Empty for a typed input.")
    inputs = FigureLineSerializer(many=True)
    expected = serializers.FloatField(allow_null=True, help_text="From the inputs as filed.")
    allowed = IntervalSerializer(allow_null=True, help_text="What rounding allows.")
    holds = serializers.BooleanField(allow_null=True)
    recomputed = serializers.FloatField(allow_null=True, help_text="From typed inputs alone.")
    dependents = FigureLineSerializer(many=True)
    note = serializers.CharField()


class FigureExplanation(FilingView):
    @extend_schema(
        parameters=[OpenApiParameter("figure", required=True, description="As in a finding.")],
        responses=FigureExplanationSerializer,
    )
    def get(self, request: Request, **route: int) -> Response:
        """A figure's formula and inputs. Each input can be explained in its turn."""
        found = explanation_of(self.submission(), request.query_params.get("figure", ""))
        if found is None:
            raise Http404("This submission neither states nor computes that figure.")
        return Response(FigureExplanationSerializer(found).data)


class DevelopmentWorkbook(FilingView):
    @extend_schema(responses=FILE)
    def get(self, request: Request, **route: int) -> FileResponse:
        """The recomputed development, with live formulas."""
        return attachment(*development_file(self.submission()))


class SupportingExhibits(FilingView):
    @extend_schema(responses=FILE)
    def get(self, request: Request, **route: int) -> FileResponse:
        """The workbook to fill in and upload, with this submission's plans and areas."""
        return attachment(*supporting_exhibits_file(self.submission()))


urlpatterns = [
    path(f"{SUBMISSION}explanation/", FigureExplanation.as_view(), name="explanation"),
    path(
        f"{SUBMISSION}development/workbook/",
        DevelopmentWorkbook.as_view(),
        name="development-workbook",
    ),
    path(
        f"{SUBMISSION}supporting-exhibits/",
        SupportingExhibits.as_view(),
        name="supporting-exhibits",
    ),
]
