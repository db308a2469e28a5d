from typing import Any

from django.http import FileResponse
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from filings.api.base import FILE, SUBMISSION, FilingView
from filings.models.analyses import Finding
from filings.services.guards import require_analysed
from filings.web.downloads import attachment
from reviews.findings.triage import triaged
from reviews.findings.workbook import findings_file
from reviews.models.triage import Verdict
from reviews.services.triage import LONGEST_REMARK, assess, explain


class FindingSerializer(serializers.ModelSerializer[Finding]):
    is_new = serializers.SerializerMethodField(help_text="Null in the first submission.")
    explanation = serializers.SerializerMethodField(help_text="The issuer's.")
    verdict = serializers.SerializerMethodField(
        help_text="accepted or dismissed. Always empty for an issuer, as is the reason."
    )
    reason = serializers.SerializerMethodField()

    class Meta:
        model = Finding
        exclude = ("analysis",)

    def get_is_new(self, finding: Finding) -> bool | None:
        is_new: bool | None = self.context["triaged"][finding.pk].is_new
        return is_new

    def get_explanation(self, finding: Finding) -> str:
        return str(self.context["triaged"][finding.pk].explanation)

    def get_verdict(self, finding: Finding) -> str:
        return str(self.context["triaged"][finding.pk].verdict)

    def get_reason(self, finding: Finding) -> str:
        return str(self.context["triaged"][finding.pk].reason)


class VerdictSerializer(serializers.Serializer[Any]):
    verdict = serializers.ChoiceField(Verdict.choices, help_text="Empty takes a verdict back.")
    reason = serializers.CharField(max_length=LONGEST_REMARK, default="", allow_blank=True)


class FindingExplanationSerializer(serializers.Serializer[Any]):
    text = serializers.CharField(max_length=LONGEST_REMARK, allow_blank=True)


class Findings(FilingView):
    serializer_class = FindingSerializer
    queryset = Finding.objects.none()

    @extend_schema(responses=FindingSerializer(many=True))
    def get(self, request: Request, **route: int) -> Response:
        """By severity, then by dollars. A 409 until the analysis is done."""
        submission = self.submission()
        # An empty list would read as "no errors" when no check has run.
        require_analysed(submission)
        entries = triaged(submission, department=self.user.reviews)
        page = self.paginate_queryset(Finding.objects.filter(analysis=submission.analysis))
        context = {"triaged": {entry.finding.pk: entry for entry in entries}}
        return self.get_paginated_response(FindingSerializer(page, many=True, context=context).data)


class Workbook(FilingView):
    @extend_schema(responses=FILE)
    def get(self, request: Request, **route: int) -> FileResponse:
        """The findings, and every rule's outcome, as a workbook."""
        return attachment(*findings_file(self.submission(), self.user))


class Assess(FilingView):
    @extend_schema(request=VerdictSerializer, responses={204: None})
    def put(self, request: Request, finding_id: int, **route: int) -> Response:
        """Accept a finding, or dismiss it with a reason."""
        submission, said = self.submission(), self.validated(VerdictSerializer)
        assess(self.user, submission, [finding_id], Verdict(said["verdict"]), said["reason"])
        return Response(status=204)


class Explain(FilingView):
    @extend_schema(request=FindingExplanationSerializer, responses={204: None})
    def put(self, request: Request, finding_id: int, **route: int) -> Response:
        """Attach the issuer's explanation to a finding of a draft."""
        submission, said = self.submission(), self.validated(FindingExplanationSerializer)
        explain(self.user, submission, finding_id, said["text"])
        return Response(status=204)


FINDING = f"{SUBMISSION}findings/<int:finding_id>/"
urlpatterns = [
    path(f"{SUBMISSION}findings/", Findings.as_view(), name="findings"),
    path(f"{SUBMISSION}findings/workbook/", Workbook.as_view(), name="findings-workbook"),
    path(f"{FINDING}verdict/", Assess.as_view(), name="finding-verdict"),
    path(f"{FINDING}explanation/", Explain.as_view(), name="finding-explanation"),
]
