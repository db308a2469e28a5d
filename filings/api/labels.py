"""What the Department says that labels mean."""

from typing import Any

from django.db.models import QuerySet
from django.http import FileResponse
from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.generics import ListAPIView
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from filings.api.base import FILE, SUBMISSION, FilingView
from filings.labels import OpenLabel, Preview, Shift, new_labels, open_labels, preview
from filings.models.labels import BlankTemplate, Mapping, Reach
from filings.models.people import DEPARTMENT, REVIEWERS, Role
from filings.services.guards import require_role
from filings.services.labels import add_template, map_label, undo_mapping
from filings.web.access import filing_for
from filings.web.downloads import attachment
from filings.web.routes import LARGEST_ID
from ratecalc.reading.intake.uploads import Upload
from ratecalc.reading.label_file import LONGEST_LABEL
from ratecalc.reading.mappings import LabelMapping


class OpenLabelSerializer(serializers.Serializer[OpenLabel]):
    file = serializers.CharField()
    sheet = serializers.CharField()
    cell = serializers.CharField()
    text = serializers.CharField()
    reason = serializers.CharField()
    place = serializers.CharField(allow_null=True, help_text="Null where no mapping can settle it.")
    meaning = serializers.CharField(help_text="What it was inferred to mean. Empty for a doubt.")
    guesses = serializers.ListField(child=serializers.CharField())
    meanings = serializers.DictField(child=serializers.CharField())


class OpenLabelsSerializer(serializers.Serializer[Any]):
    labels = OpenLabelSerializer(many=True)


class BlankTemplateSerializer(OpenLabelsSerializer):
    id = serializers.IntegerField()
    name = serializers.CharField()


class BlankUploadSerializer(serializers.Serializer[Any]):
    file = serializers.FileField()


class LabelMeaningSerializer(serializers.Serializer[Any]):
    place = serializers.CharField(max_length=60)
    label: Any = serializers.CharField(max_length=LONGEST_LABEL)
    meaning = serializers.CharField(max_length=80)


class NewMappingSerializer(LabelMeaningSerializer):
    reach = serializers.ChoiceField(Reach.choices, help_text="Beyond a filing, for a supervisor.")
    filing = serializers.IntegerField(required=False, min_value=1, max_value=LARGEST_ID)


class MappingSerializer(serializers.ModelSerializer[Mapping]):
    reach = serializers.ChoiceField(Reach.choices)
    issuer_id = serializers.CharField(source="carrier.issuer_id", allow_null=True)
    made_by: Any = serializers.StringRelatedField()
    undone_by: Any = serializers.StringRelatedField(allow_null=True)

    class Meta:
        model = Mapping
        fields = (
            *("id", "place", "label", "meaning", "reach", "filing", "issuer_id"),
            *("made_by", "made_at", "undone_by", "undone_at"),
        )


class ShiftSerializer(serializers.Serializer[Shift]):
    label: Any = serializers.CharField()
    filed = serializers.CharField()
    before = serializers.CharField()
    after = serializers.CharField()


class BriefFindingSerializer(serializers.Serializer[Any]):
    rule = serializers.CharField()
    severity = serializers.CharField()
    title = serializers.CharField()


class MappingPreviewSerializer(serializers.Serializer[Preview]):
    headlines = ShiftSerializer(many=True)
    raised = BriefFindingSerializer(many=True)
    cleared = BriefFindingSerializer(many=True)
    now_run = serializers.ListField(child=serializers.CharField())
    doubts = serializers.ListField(child=serializers.CharField())


def _said(data: dict[str, Any]) -> LabelMapping:
    return LabelMapping._make(data[name] for name in LabelMapping._fields)


class MappingView(FilingView):
    serializer_class = MappingSerializer
    queryset = Mapping.objects.none()

    def get_queryset(self) -> QuerySet[Mapping]:
        require_role(self.user, *REVIEWERS)
        return Mapping.objects.visible_to(self.user).with_people()


class Mappings(MappingView, ListAPIView[Mapping]):
    """Every mapping, those undone too."""

    @extend_schema(request=NewMappingSerializer, responses={201: MappingSerializer})
    def post(self, request: Request) -> Response:
        """Say what a label means. The open filings that it reaches are analysed again."""
        require_role(self.user, *REVIEWERS)
        data = self.validated(NewMappingSerializer)
        filing = filing_for(self.user, data["filing"]) if "filing" in data else None
        made = map_label(self.user, _said(data), Reach(data["reach"]), filing)
        return Response(MappingSerializer(made).data, status=201)


class OneMapping(MappingView):
    def delete(self, request: Request, pk: int) -> Response:
        """Undo it."""
        undo_mapping(self.user, get_object_or_404(self.get_queryset(), pk=pk))
        return Response(status=204)


class SubmissionLabels(FilingView):
    @extend_schema(responses=OpenLabelsSerializer)
    def get(self, request: Request, **route: int) -> Response:
        """What was not understood, then what was inferred."""
        submission = self.submission()
        require_role(self.user, *REVIEWERS)
        return Response(OpenLabelsSerializer({"labels": open_labels(submission)}).data)

    @extend_schema(request=LabelMeaningSerializer, responses=MappingPreviewSerializer)
    def post(self, request: Request, **route: int) -> Response:
        """Preview the review with a mapping. Nothing is kept."""
        submission = self.submission()
        require_role(self.user, *REVIEWERS)
        said = _said(self.validated(LabelMeaningSerializer))
        return Response(MappingPreviewSerializer(preview(submission, said)).data)


class FileForAll(FilingView):
    @extend_schema(responses=FILE)
    def get(self, request: Request) -> FileResponse:
        """The mappings for all filings, as `ratedesk check --labels` reads them."""
        require_role(self.user, *DEPARTMENT)
        return attachment(Mapping.objects.reaching(None).as_file(), "labels.json")


class FileForFiling(FilingView):
    @extend_schema(responses=FILE)
    def get(self, request: Request, **route: int) -> FileResponse:
        """The mappings that reach this filing, as `ratedesk check --labels` reads them."""
        filing = self.submission().filing
        require_role(self.user, *REVIEWERS)
        return attachment(Mapping.objects.reaching(filing).as_file(), "labels.json")


def _template_json(template: BlankTemplate) -> Any:
    content = {"id": template.pk, "name": template.name, "labels": new_labels(template)}
    return BlankTemplateSerializer(content).data


class BlankTemplates(FilingView):
    parser_classes = (MultiPartParser,)

    @extend_schema(request=BlankUploadSerializer, responses={201: BlankTemplateSerializer})
    def post(self, request: Request) -> Response:
        """Upload a coming year's blank URRT or exhibits, and get its new labels."""
        require_role(self.user, Role.SUPERVISOR)
        file = self.validated(BlankUploadSerializer)["file"]
        template = add_template(self.user, Upload(file.name, file.read()))
        return Response(_template_json(template), status=201)


class OneBlankTemplate(FilingView):
    @extend_schema(responses=BlankTemplateSerializer)
    def get(self, request: Request, pk: int) -> Response:
        """Its labels that are still to be settled."""
        require_role(self.user, *DEPARTMENT)
        return Response(_template_json(get_object_or_404(BlankTemplate, pk=pk)))


urlpatterns = [
    path("labels/", Mappings.as_view(), name="label-mappings"),
    path("labels/<int:pk>/", OneMapping.as_view(), name="undo-label"),
    path("labels/file/", FileForAll.as_view(), name="labels-file"),
    path("labels/templates/", BlankTemplates.as_view(), name="blank-templates"),
    path("labels/templates/<int:pk>/", OneBlankTemplate.as_view(), name="blank-template"),
    path(f"{SUBMISSION}labels/", SubmissionLabels.as_view(), name="labels"),
    path(f"{SUBMISSION}labels/file/", FileForFiling.as_view(), name="filing-labels-file"),
]
