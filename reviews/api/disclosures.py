"""A revision's changed inputs, and the issuer's reasons for them."""

from typing import Any

from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from filings.api.base import SUBMISSION, FilingView
from filings.services.guards import require_analysed
from reviews.api.objections import VersionSerializer
from reviews.rounds.disclosures import changed_groups
from reviews.services.disclosures import disclose
from reviews.web.autosave import LONGEST_TEXT


class DisclosureSerializer(VersionSerializer):
    objection_id = serializers.IntegerField(default=None, allow_null=True)
    reason = serializers.CharField(max_length=LONGEST_TEXT, default="", allow_blank=True)


class ChangedInputSerializer(serializers.Serializer[Any]):
    id = serializers.CharField()
    name = serializers.CharField(source="label")
    old = serializers.CharField()
    new = serializers.CharField()


class ChangedDriverSerializer(serializers.Serializer[Any]):
    driver = serializers.CharField()
    name = serializers.CharField(source="label")
    points = serializers.FloatField(allow_null=True, help_text="On the average rate change.")
    changes = ChangedInputSerializer(many=True)
    unexplained = ChangedInputSerializer(many=True)
    disclosure = DisclosureSerializer(allow_null=True)
    barred_by = serializers.IntegerField(
        source="barred_by.number", allow_null=True, help_text="A letter that does not allow it."
    )


class Disclosures(FilingView):
    pagination_class = None

    @extend_schema(responses=ChangedDriverSerializer(many=True))
    def get(self, request: Request, **route: int) -> Response:
        """Against the submission before. A 409 until the analysis is done."""
        submission = self.submission()
        require_analysed(submission)
        return Response(ChangedDriverSerializer(changed_groups(submission), many=True).data)


class Disclose(FilingView):
    serializer_class = DisclosureSerializer

    def put(self, request: Request, driver: str, **route: int) -> Response:
        """Tie a draft's changes to an objection, or give their reason. The first version is 0."""
        submission, said = self.submission(), self.validated(DisclosureSerializer)
        return Response(DisclosureSerializer(disclose(self.user, submission, driver, **said)).data)


urlpatterns = [
    path(f"{SUBMISSION}disclosures/", Disclosures.as_view(), name="disclosures"),
    path(f"{SUBMISSION}disclosures/<slug:driver>/", Disclose.as_view(), name="disclose"),
]
