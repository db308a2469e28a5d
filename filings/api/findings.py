from django.db.models import QuerySet
from django.urls import path
from rest_framework import serializers
from rest_framework.generics import ListAPIView

from filings.api.base import SUBMISSION, FilingView
from filings.errors import Refused
from filings.jobs.queue import analysis_obstacle
from filings.models.analyses import Finding


class FindingSerializer(serializers.ModelSerializer[Finding]):
    class Meta:
        model = Finding
        exclude = ("analysis",)


class Findings(FilingView, ListAPIView[Finding]):
    """By severity, then by effect on the rate. A 409 until the analysis is done."""

    serializer_class = FindingSerializer
    queryset = Finding.objects.none()

    def get_queryset(self) -> QuerySet[Finding]:
        submission = self.submission()
        # An empty list would read as "no errors" when no check has run.
        if obstacle := analysis_obstacle(submission):
            raise Refused(obstacle)
        return Finding.objects.filter(analysis=submission.analysis)


urlpatterns = [path(f"{SUBMISSION}findings/", Findings.as_view(), name="findings")]
