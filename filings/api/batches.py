"""Entering many filings at once. For the Department."""

from typing import Any

from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from filings.api.base import FilingView
from filings.api.submissions import FilesSerializer, ReceiptSerializer
from filings.models.batches import Batch, BatchFiling
from filings.models.people import DEPARTMENT
from filings.services.batches import begin_batch, enter_batch, prospect_of
from filings.services.guards import require_role
from filings.web.folders import uploads_with_paths
from filings.web.routes import LARGEST_ID


class ProspectSerializer(serializers.Serializer[Any]):
    state = serializers.CharField(help_text="new, revision, blocked, analysing, held or entered.")
    note = serializers.CharField()
    filing = serializers.IntegerField(source="filing.pk", allow_null=True)


class BatchFilingSerializer(serializers.ModelSerializer[BatchFiling]):
    market = serializers.CharField()
    files: Any = serializers.StringRelatedField(many=True)
    result = serializers.SerializerMethodField()

    class Meta:
        model = BatchFiling
        fields = (
            *("id", "issuer_id", "carrier_name", "market", "effective_date", "serff_number"),
            *("files", "result"),
        )

    @extend_schema_field(ProspectSerializer)
    def get_result(self, row: BatchFiling) -> Any:
        return ProspectSerializer(prospect_of(row)).data


class BatchSerializer(serializers.ModelSerializer[Batch]):
    status = serializers.CharField(help_text="Of the sorting: queued, running, done or failed.")
    filings = BatchFilingSerializer(many=True)

    class Meta:
        model = Batch
        fields = ("id", "status", "progress", "failure", "received_on", "filings", "unplaced")


class NewBatchSerializer(FilesSerializer, ReceiptSerializer):
    pass


class ChosenFilingSerializer(ReceiptSerializer):
    id = serializers.IntegerField(min_value=1, max_value=LARGEST_ID)
    serff_number = serializers.CharField(max_length=40, required=False, allow_blank=True)


class EnterBatchSerializer(serializers.Serializer[Any]):
    filings = ChosenFilingSerializer(many=True)


class Batches(FilingView):
    parser_classes = [MultiPartParser]

    @extend_schema(request=NewBatchSerializer, responses={201: BatchSerializer})
    def post(self, request: Request) -> Response:
        """Upload zips or loose files, to be sorted into filings by issuer and market."""
        require_role(self.user, *DEPARTMENT)
        said = self.validated(NewBatchSerializer)
        batch = begin_batch(self.user, uploads_with_paths(said["files"]), said.get("received_on"))
        return Response(BatchSerializer(batch).data, 201)


class OneBatch(FilingView):
    serializer_class = BatchSerializer

    def batch(self) -> Batch:
        require_role(self.user, *DEPARTMENT)
        return get_object_or_404(Batch, pk=self.kwargs["batch_id"])

    def get(self, request: Request, batch_id: int) -> Response:
        return Response(BatchSerializer(self.batch()).data)

    @extend_schema(request=EnterBatchSerializer, operation_id="batches_enter")
    def post(self, request: Request, batch_id: int) -> Response:
        """Enter these of its filings, each as soon as it is analysed."""
        batch = self.batch()
        chosen = {each.pop("id"): each for each in self.validated(EnterBatchSerializer)["filings"]}
        enter_batch(self.user, batch, chosen)
        return Response(BatchSerializer(batch).data)


urlpatterns = [
    path("batches/", Batches.as_view(), name="batches"),
    path("batches/<int:batch_id>/", OneBatch.as_view(), name="batch"),
]
