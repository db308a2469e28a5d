from operator import attrgetter
from typing import Any

from django.db.models import Prefetch, QuerySet, prefetch_related_objects
from django.urls import path
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.generics import ListAPIView
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from filings.api.base import FILING, SUBMISSION, FilingView
from filings.api.fingerprints import fingerprint_field
from filings.api.pagination import Pages
from filings.fingerprints import fingerprint
from filings.models.analyses import Analysis
from filings.models.filings import Submission
from filings.models.jobs import JobStatus
from filings.services.discarding import discard_draft
from filings.services.drafts import add_files, uploads_from
from filings.services.retrying import retry_analysis
from filings.services.submitting import draft_as_shown, submit


class JobSerializer(serializers.ModelSerializer[Analysis]):
    status = serializers.CharField(help_text="queued, running, done or failed.")

    class Meta:
        model = Analysis
        fields = ("status", "progress", "failure", "attempts", "finished_at")


def _jobs() -> Any:
    return Prefetch("analyses", Analysis.objects.defer("report", "parameters"))


class SubmissionSerializer(serializers.ModelSerializer[Submission]):
    job = serializers.SerializerMethodField(help_text="The latest analysis: poll until done.")
    received_on = serializers.DateField(source="day_received", allow_null=True)
    report = serializers.DictField(
        source="analysis.report",
        allow_null=True,
        help_text="As `ratedesk check --json` gives it, less the findings.",
    )
    fingerprint = serializers.SerializerMethodField(help_text="Of a draft; else null.")

    class Meta:
        model = Submission
        fields = (
            *("number", "submitted_at", "job", "report", "by_department", "received_on"),
            "fingerprint",
        )

    def get_fingerprint(self, submission: Submission) -> str | None:
        return fingerprint(draft_as_shown(submission)) if submission.is_draft else None

    @extend_schema_field(JobSerializer)
    def get_job(self, submission: Submission) -> Any:
        prefetch_related_objects([submission], _jobs())
        job = max(submission.analyses.all(), key=attrgetter("pk"), default=None)
        if job and job.status == JobStatus.DONE and job.pk != submission.analysis_id:
            # It finished since the submission was fetched, and "done" must come with its report.
            submission.refresh_from_db(fields=["analysis"])
        return JobSerializer(job).data


class FilesSerializer(serializers.Serializer[Any]):
    files = serializers.ListField(
        child=serializers.FileField(allow_empty_file=True), allow_empty=False
    )


class ReceiptSerializer(serializers.Serializer[Any]):
    received_on = serializers.DateField(
        required=False, help_text="From the Department: the day on which it came in."
    )


class SubmitSerializer(ReceiptSerializer):
    fingerprint = fingerprint_field("the submission")
    refuse_repeat = serializers.BooleanField(
        default=False, help_text="A 409 if its files are those of the last submission."
    )


class ByNumber(Pages):
    """A packet's earlier versions are stored after its last."""

    ordering = "number"


class Submissions(FilingView, ListAPIView[Submission]):
    pagination_class = ByNumber
    serializer_class = SubmissionSerializer
    parser_classes = [MultiPartParser]
    queryset = Submission.objects.none()

    def get_queryset(self) -> QuerySet[Submission]:
        submissions = self.filing().submissions.visible_to(self.user)
        return submissions.select_related("analysis").prefetch_related(_jobs())

    @extend_schema(request=FilesSerializer, responses={201: SubmissionSerializer})
    def post(self, request: Request, filing_id: int) -> Response:
        """Add files to the filing's draft submission, which is begun if there is none."""
        filing = self.filing()
        uploads = uploads_from(self.validated(FilesSerializer)["files"])
        return Response(SubmissionSerializer(add_files(self.user, filing, uploads)).data, 201)


class OneSubmission(FilingView):
    serializer_class = SubmissionSerializer

    def get(self, request: Request, **route: int) -> Response:
        return Response(SubmissionSerializer(self.submission()).data)

    def delete(self, request: Request, **route: int) -> Response:
        """Discard a draft. A filing that was never sent goes with it."""
        discard_draft(self.user, self.submission())
        return Response(status=204)


class Submit(FilingView):
    @extend_schema(request=SubmitSerializer, responses=SubmissionSerializer)
    def post(self, request: Request, **route: int) -> Response:
        """Send the draft to the Department, or enter it, once its analysis is done."""
        draft = self.submission()
        said = self.validated(SubmitSerializer)
        seen, may_repeat = said.get("fingerprint"), not said["refuse_repeat"]
        sent = submit(self.user, draft, said.get("received_on"), seen=seen, may_repeat=may_repeat)
        return Response(SubmissionSerializer(sent).data)


class Retry(FilingView):
    @extend_schema(request=None, responses=SubmissionSerializer)
    def post(self, request: Request, **route: int) -> Response:
        """Try a failed analysis again."""
        submission = self.submission()
        retry_analysis(self.user, submission)
        return Response(SubmissionSerializer(submission).data)


urlpatterns = [
    path(f"{FILING}submissions/", Submissions.as_view(), name="submissions"),
    path(SUBMISSION, OneSubmission.as_view(), name="submission"),
    path(f"{SUBMISSION}submit/", Submit.as_view(), name="submit"),
    path(f"{SUBMISSION}retry/", Retry.as_view(), name="retry"),
]
