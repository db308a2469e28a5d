"""The federal determination of an increase at the review threshold."""

from typing import Any

from django.http import FileResponse, Http404
from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from filings.api.base import FILE, FILING, FilingView
from filings.models.people import DEPARTMENT
from filings.services.guards import require_role
from filings.web.downloads import attachment
from reviews.decisions.determination import explanation_docx, explanation_name, explanation_text
from reviews.models.decisions import Determination
from reviews.services.determinations import determine, mark_sent
from reviews.services.reasons import LONGEST_REASON


class DeterminationSerializer(serializers.Serializer[Any]):
    unreasonable = serializers.BooleanField()
    explanation = serializers.CharField(max_length=LONGEST_REASON)


class RecordedDeterminationSerializer(DeterminationSerializer):
    unreasonable = serializers.BooleanField(allow_null=True, help_text="Null until it is stated.")


class OwedDeterminationSerializer(RecordedDeterminationSerializer):
    due_on = serializers.DateField()
    sent_on = serializers.DateField(allow_null=True)
    text = serializers.SerializerMethodField(help_text="The brief explanation for CMS.")

    def get_text(self, determination: Determination) -> str:
        return "" if determination.unreasonable is None else explanation_text(determination)


class SentToCmsSerializer(serializers.Serializer[Any]):
    sent_on = serializers.DateField()


class DeterminationView(FilingView):
    def determination(self) -> Determination:
        of_filing = Determination.objects.filter(disposition__filing=self.filing())
        require_role(self.user, *DEPARTMENT)
        return get_object_or_404(of_filing, pk=self.kwargs["decision_id"])


class Detail(DeterminationView):
    @extend_schema(responses=OwedDeterminationSerializer)
    def get(self, request: Request, **route: int) -> Response:
        """For the Department. A 404 where no increase reached the threshold."""
        return Response(OwedDeterminationSerializer(self.determination()).data)

    @extend_schema(request=DeterminationSerializer, responses=OwedDeterminationSerializer)
    def put(self, request: Request, **route: int) -> Response:
        """State or correct it, until it is sent. For supervisors."""
        determine(self.user, self.determination(), **self.validated(DeterminationSerializer))
        return self.get(request, **route)


class Sent(DeterminationView):
    @extend_schema(request=SentToCmsSerializer, responses=OwedDeterminationSerializer)
    def post(self, request: Request, **route: int) -> Response:
        """Record that CMS has it, which ends the reminders."""
        mark_sent(self.user, self.determination(), **self.validated(SentToCmsSerializer))
        return Response(OwedDeterminationSerializer(self.determination()).data)


class AsWord(DeterminationView):
    @extend_schema(responses=FILE)
    def get(self, request: Request, **route: int) -> FileResponse:
        """The brief explanation for CMS, as Word."""
        determination = self.determination()
        if determination.unreasonable is None:
            raise Http404
        return attachment(explanation_docx(determination), explanation_name(determination))


DETERMINATION = f"{FILING}decisions/<int:decision_id>/determination/"
urlpatterns = [
    path(DETERMINATION, Detail.as_view(), name="determination"),
    path(f"{DETERMINATION}sent/", Sent.as_view(), name="determination-sent"),
    path(f"{DETERMINATION}word/", AsWord.as_view(), name="determination-word"),
]
