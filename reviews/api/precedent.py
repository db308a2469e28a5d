from typing import Any

from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from filings.api.base import FilingView
from filings.models.analyses import Finding
from reviews.api.findings import FINDING
from reviews.precedent.asked import Precedent, asked_before


class PrecedentSerializer(serializers.Serializer[Precedent]):
    filing = serializers.IntegerField(source="filing.pk")
    title = serializers.CharField()
    url = serializers.CharField(help_text="Of its page.")
    question = serializers.CharField()
    answer = serializers.CharField()


class PrecedentsSerializer(serializers.Serializer[Any]):
    results = PrecedentSerializer(many=True)


class AskedBefore(FilingView):
    @extend_schema(responses=PrecedentsSerializer)
    def get(self, request: Request, finding_id: int, **route: int) -> Response:
        """What the Department asked on this finding's topic before, the closest first."""
        own = Finding.objects.visible_to(self.user).filter(analysis__submission=self.submission())
        found = asked_before(self.user, get_object_or_404(own, pk=finding_id))
        return Response(PrecedentsSerializer({"results": found}).data)


urlpatterns = [path(f"{FINDING}precedent/", AskedBefore.as_view(), name="precedent")]
