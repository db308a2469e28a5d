import re
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import QuerySet
from django.urls import path
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import serializers
from rest_framework.generics import ListAPIView
from rest_framework.request import Request
from rest_framework.response import Response

from filings.api.base import FILING, FilingView
from filings.models.filings import YEARS, Filing, Status
from filings.models.people import FILERS, Carrier
from filings.services.details import create_filing, set_details
from filings.services.entry import carrier_for_entry
from filings.services.guards import require_role, speaks_for_issuer
from ratecalc.templates.vocabulary import MARKET_NAMES


class FilingSerializer(serializers.ModelSerializer[Filing]):
    issuer_id = serializers.CharField(source="carrier.issuer_id")
    carrier = serializers.CharField(source="carrier.name")
    market = serializers.CharField(help_text="Empty in a draft whose files do not say.")
    plan_year = serializers.IntegerField(allow_null=True)
    latest_submission = serializers.IntegerField(source="latest.number", allow_null=True)
    received_on = serializers.DateField(allow_null=True, help_text="If the Department entered it.")

    class Meta:
        model = Filing
        fields = (
            "id",
            "issuer_id",
            "carrier",
            "market",
            "plan_year",
            "effective_date",
            "serff_number",
            "status",
            "latest_submission",
            "by_department",
            "received_on",
        )


class FilingDetailsSerializer(serializers.Serializer[Any]):
    issuer_id = serializers.CharField()
    market = serializers.ChoiceField(list(MARKET_NAMES.items()))
    effective_date = serializers.DateField()
    serff_number = serializers.CharField(max_length=40, required=False, allow_blank=True)
    received_on = serializers.DateField(
        required=False, help_text="From the Department: the day it came in. Today, if left out."
    )
    carrier_name = serializers.CharField(
        max_length=200, required=False, help_text="From the Department: adds an unknown issuer."
    )

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        user, issuer_id = self.context["request"].user, attrs.pop("issuer_id")
        name = attrs.pop("carrier_name", "")
        carrier = Carrier.objects.visible_to(user).filter(issuer_id=issuer_id).first()
        if user.in_department and name and re.fullmatch("[0-9]{5}", issuer_id):
            carrier = carrier_for_entry(user, issuer_id, name)
        if carrier is None:
            unknown = "No carrier has that id. Give its five digits, and carrier_name to add it."
            why = unknown if user.in_department else "You do not act for that issuer."
            raise serializers.ValidationError({"issuer_id": why})
        return attrs | {"carrier": carrier}


class FilingFilters(serializers.Serializer[Any]):
    """Each source is the lookup that applies it."""

    year = serializers.IntegerField(
        source="effective_date__year", required=False, min_value=YEARS[0], max_value=YEARS[-1]
    )
    market = serializers.ChoiceField(list(MARKET_NAMES), required=False)
    issuer = serializers.RegexField(r"^[0-9]{5}$", source="carrier__issuer_id", required=False)
    status = serializers.ChoiceField(Status.choices, required=False)


@extend_schema_view(get=extend_schema(parameters=[FilingFilters]))
class Filings(FilingView, ListAPIView[Filing]):
    """The filings that the token's account may see."""

    serializer_class = FilingSerializer
    queryset = Filing.objects.none()

    def get_queryset(self) -> QuerySet[Filing]:
        asked = FilingFilters(data=self.request.query_params)
        asked.is_valid(raise_exception=True)
        filings = Filing.objects.visible_to(self.user).filter(**asked.validated_data)
        return filings.select_related("carrier", "latest")

    @extend_schema(request=FilingDetailsSerializer, responses={201: FilingSerializer})
    def post(self, request: Request) -> Response:
        """Begin a draft filing. A reviewer may, for any carrier."""
        require_role(self.user, *FILERS)
        with transaction.atomic():
            filing = create_filing(self.user, **self.validated(FilingDetailsSerializer))
        return Response(FilingSerializer(filing).data, status=201)


class OneFiling(FilingView):
    serializer_class = FilingSerializer

    def get(self, request: Request, filing_id: int) -> Response:
        return Response(FilingSerializer(self.filing()).data)

    @extend_schema(request=FilingDetailsSerializer)
    def put(self, request: Request, filing_id: int) -> Response:
        """Correct a draft's details."""
        filing = self.filing()
        if not speaks_for_issuer(self.user, filing):
            raise PermissionDenied
        filing = set_details(self.user, filing, **self.validated(FilingDetailsSerializer))
        return Response(FilingSerializer(filing).data)


urlpatterns = [
    path("filings/", Filings.as_view(), name="filings"),
    path(FILING, OneFiling.as_view(), name="filing"),
]
