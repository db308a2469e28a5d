"""Releases, and a filing's public record: the moves of the Publication page and the Public tab."""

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

from filings.api.base import FILE, FILING, SUBMISSION, FilingView
from filings.api.fingerprints import fingerprint_field
from filings.fingerprints import fingerprint
from filings.models.documents import Document
from filings.models.filings import YEARS
from filings.models.people import DEPARTMENT, REVIEWERS
from filings.services.drafts import uploads_from
from filings.services.guards import require_role
from ratecalc.templates.vocabulary import MARKET_NAMES
from reviews.models.public_record import Comment, PublicVersion, TradeSecretClaim
from reviews.models.publication import Release, Stage
from reviews.public.documents import public_explanation, standings
from reviews.public.listings import listing_of
from reviews.public.pending import pending, shown_before_release
from reviews.services import public_record as services
from reviews.services.releases import cancel_release, order_release
from reviews.web.access import document_for, version_download


class ReleaseSerializer(serializers.ModelSerializer[Release]):
    plan_year = serializers.IntegerField(min_value=YEARS[0], max_value=YEARS[-1])
    at = serializers.DateTimeField(required=False, help_text="Leave it out to release now.")
    despite_undecided = serializers.BooleanField(
        default=False, write_only=True, help_text="Release final rates while filings are open."
    )
    fingerprint = fingerprint_field("`releases/pending/`")

    class Meta:
        model = Release
        fields = (
            "id",
            "plan_year",
            "market",
            "stage",
            "at",
            "cancelled_at",
            "despite_undecided",
            "fingerprint",
        )
        read_only_fields = ("cancelled_at",)


class MarketYearSerializer(serializers.Serializer[Any]):
    plan_year = serializers.IntegerField(min_value=YEARS[0], max_value=YEARS[-1])
    market = serializers.ChoiceField(list(MARKET_NAMES.items()))


class PendingFilingSerializer(serializers.Serializer[Any]):
    filing = serializers.IntegerField(source="filing.pk")
    waiting = serializers.ListField(child=serializers.CharField())
    held = serializers.BooleanField(help_text="Its carrier's reopened approval is held back.")


class PendingReleaseSerializer(serializers.Serializer[Any]):
    filings = PendingFilingSerializer(many=True)
    fingerprint = serializers.CharField()


class PublicVersionSerializer(serializers.ModelSerializer[PublicVersion]):
    class Meta:
        model = PublicVersion
        fields = ("name", "sha256", "size", "supplied_at", "notice_ends", "released_at")


class ClaimSerializer(serializers.ModelSerializer[TradeSecretClaim]):
    reason = serializers.CharField(max_length=services.LONGEST_PUBLIC_TEXT)

    class Meta:
        model = TradeSecretClaim
        fields = ("reason", "claimed_at")
        read_only_fields = ("claimed_at",)


class DocumentStandingSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField(source="document.pk")
    name = serializers.CharField(source="document.name")
    version = PublicVersionSerializer(allow_null=True)
    claim = ClaimSerializer(allow_null=True)


class PublicRecordSerializer(serializers.Serializer[Any]):
    published_submission = serializers.IntegerField(
        allow_null=True, help_text="The number of the submission that the public sees."
    )
    explanation = serializers.CharField(allow_blank=True)
    documents = DocumentStandingSerializer(many=True)


class PublicExplanationSerializer(serializers.Serializer[Any]):
    text = serializers.CharField(max_length=services.LONGEST_PUBLIC_TEXT, allow_blank=True)


class SupplySerializer(serializers.Serializer[Any]):
    file = serializers.FileField(required=False)
    as_filed = serializers.BooleanField(
        default=False, help_text="In place of a file: the document is public as it was filed."
    )

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if ("file" in attrs) == attrs["as_filed"]:
            raise serializers.ValidationError("Give either `file` or `as_filed`.")
        return attrs


class DocumentReleaseSerializer(serializers.Serializer[Any]):
    sha256 = serializers.CharField(help_text="Of the public version that is to be released.")
    despite_withdrawal = serializers.BooleanField(
        default=False, help_text="Release it although the filing has been withdrawn."
    )


class CommentSerializer(serializers.ModelSerializer[Comment]):
    class Meta:
        model = Comment
        fields = ("id", "at", "name", "county", "text")


class Releases(FilingView, ListAPIView[Release]):
    """The Department sees those that are scheduled or cancelled, too."""

    serializer_class = ReleaseSerializer
    queryset = Release.objects.none()

    def get_queryset(self) -> QuerySet[Release]:
        return Release.objects.visible_to(self.user)

    @extend_schema(responses={201: ReleaseSerializer})
    def post(self, request: Request) -> Response:
        """Release a plan year's market for all its issuers, now or later."""
        said = self.validated(ReleaseSerializer)
        release = order_release(self.user, **said | {"stage": Stage(said["stage"])})
        return Response(ReleaseSerializer(release).data, 201)


class PendingRelease(FilingView):
    @extend_schema(parameters=[MarketYearSerializer], responses=PendingReleaseSerializer)
    def get(self, request: Request) -> Response:
        """What a release of final rates would add, were it made now. For the Department."""
        require_role(self.user, *DEPARTMENT)
        asked = MarketYearSerializer(data=request.query_params)
        asked.is_valid(raise_exception=True)
        rows = pending(**asked.validated_data)
        found = {"filings": rows, "fingerprint": fingerprint(shown_before_release(rows))}
        return Response(PendingReleaseSerializer(found).data)


class CancelRelease(FilingView):
    @extend_schema(request=None, responses=ReleaseSerializer)
    def post(self, request: Request, release_id: int) -> Response:
        """Cancel a release that has not yet taken effect."""
        release = get_object_or_404(Release.objects.visible_to(self.user), pk=release_id)
        cancel_release(self.user, release)
        return Response(ReleaseSerializer(release).data)


class PublicRecord(FilingView):
    serializer_class = PublicRecordSerializer

    def get(self, request: Request, **route: int) -> Response:
        """The explanation, and each document's public version and trade-secret claim."""
        submission = self.submission()
        listing = listing_of(submission.filing_id)
        found = {
            "published_submission": listing.submission.number if listing else None,
            "explanation": public_explanation(submission),
            "documents": standings(submission),
        }
        return Response(PublicRecordSerializer(found).data)


class ExplainToPublic(FilingView):
    @extend_schema(request=PublicExplanationSerializer, responses={204: None})
    def put(self, request: Request, **route: int) -> Response:
        """The issuer's explanation of its rate change, in plain words."""
        submission, said = self.submission(), self.validated(PublicExplanationSerializer)
        services.explain_to_public(self.user, submission, said["text"])
        return Response(status=204)


class DocumentMove(FilingView):
    def document(self) -> Document:
        return document_for(self.user, self.submission(), self.kwargs["document_id"])


class Version(DocumentMove):
    parser_classes = [MultiPartParser]

    @extend_schema(responses=FILE)
    def get(self, request: Request, **route: int) -> FileResponse:
        """Download the public version."""
        return version_download(self.user, self.document())

    @extend_schema(request=SupplySerializer, responses=PublicVersionSerializer)
    def put(self, request: Request, **route: int) -> Response:
        """Supply the public version, in place of any earlier one."""
        document, said = self.document(), self.validated(SupplySerializer)
        upload = None if said["as_filed"] else next(iter(uploads_from([said["file"]])))
        version = services.supply_version(self.user, document, upload)
        return Response(PublicVersionSerializer(version).data)

    @extend_schema(responses={204: None})
    def delete(self, request: Request, **route: int) -> Response:
        """Withdraw the public version."""
        services.withdraw_version(self.user, self.document())
        return Response(status=204)


class Claim(DocumentMove):
    @extend_schema(request=ClaimSerializer, responses={201: ClaimSerializer})
    def post(self, request: Request, **route: int) -> Response:
        """Claim a trade secret in the document."""
        document, said = self.document(), self.validated(ClaimSerializer)
        claim = services.claim_secret(self.user, document, said["reason"])
        return Response(ClaimSerializer(claim).data, 201)

    @extend_schema(responses={204: None})
    def delete(self, request: Request, **route: int) -> Response:
        """Withdraw the claim."""
        services.withdraw_claim(self.user, self.document())
        return Response(status=204)


class Notice(DocumentMove):
    @extend_schema(request=None, responses={204: None})
    def post(self, request: Request, **route: int) -> Response:
        """Give the issuer notice that a public version under its claim is to be released."""
        services.give_notice(self.user, self.document())
        return Response(status=204)


class DocumentRelease(DocumentMove):
    @extend_schema(request=DocumentReleaseSerializer, responses={204: None})
    def post(self, request: Request, **route: int) -> Response:
        """Release the public version. It is shown once its submission is public."""
        document, said = self.document(), self.validated(DocumentReleaseSerializer)
        services.release_document(self.user, document, **said)
        return Response(status=204)

    @extend_schema(responses={204: None})
    def delete(self, request: Request, **route: int) -> Response:
        """Take a released document down."""
        services.take_down(self.user, self.document())
        return Response(status=204)


class Comments(FilingView, ListAPIView[Comment]):
    """The public's comments, for the Department."""

    serializer_class = CommentSerializer
    queryset = Comment.objects.none()

    def get_queryset(self) -> QuerySet[Comment]:
        filing = self.filing()
        require_role(self.user, *REVIEWERS)
        return filing.comments.visible_to(self.user)


PUBLIC = f"{SUBMISSION}public/"
DOCUMENT = f"{PUBLIC}documents/<int:document_id>/"
urlpatterns = [
    path("releases/", Releases.as_view(), name="releases"),
    path("releases/pending/", PendingRelease.as_view(), name="release-pending"),
    path("releases/<int:release_id>/cancel/", CancelRelease.as_view(), name="release-cancel"),
    path(PUBLIC, PublicRecord.as_view(), name="public-record"),
    path(f"{PUBLIC}explanation/", ExplainToPublic.as_view(), name="public-explanation"),
    path(f"{DOCUMENT}version/", Version.as_view(), name="public-version"),
    path(f"{DOCUMENT}claim/", Claim.as_view(), name="trade-secret-claim"),
    path(f"{DOCUMENT}notice/", Notice.as_view(), name="trade-secret-notice"),
    path(f"{DOCUMENT}release/", DocumentRelease.as_view(), name="document-release"),
    path(f"{FILING}public-comments/", Comments.as_view(), name="public-comments"),
]
