"""The plans and carriers that approved rates belong to."""

from typing import Any

from django.db.models import QuerySet
from django.http.response import HttpResponseBase
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from filings.models.people import Carrier
from ratecalc.templates.vocabulary import MARKET_NAMES
from reviews.api.reading import IF_NONE_MATCH, NOT_MODIFIED, Filters, ReadingView
from reviews.models.approved_rates import ApprovedPlan


class ServedCountySerializer(serializers.Serializer[Any]):
    name = serializers.CharField()
    fips = serializers.CharField()
    rating_area = serializers.IntegerField()


class PlanHeadingSerializer(serializers.Serializer[Any]):
    plan_id = serializers.CharField(source="hios_id")
    issuer_id = serializers.CharField(source="carrier.issuer_id")
    carrier = serializers.CharField(source="carrier.name")
    name = serializers.CharField(help_text="Empty where only rates were filed, as are the next.")
    metal = serializers.CharField()
    plan_type = serializers.CharField()
    on_exchange = serializers.BooleanField(allow_null=True)


class ApprovedPlanSerializer(PlanHeadingSerializer):
    year = serializers.IntegerField(source="plan_year")
    market = serializers.ChoiceField(list(MARKET_NAMES))
    metal_av = serializers.FloatField(allow_null=True)
    rating_areas = serializers.ListField(child=serializers.IntegerField())
    counties = ServedCountySerializer(
        many=True, allow_null=True, help_text="The service area. Null where it is not known."
    )
    partial_counties = serializers.DictField(
        child=serializers.ListField(child=serializers.CharField()),
        help_text="The ZIP codes served, by the FIPS code of a county served only in part.",
    )


class RatedCarrierSerializer(serializers.Serializer[Any]):
    issuer_id = serializers.CharField()
    name = serializers.CharField()


class Owners(ReadingView):
    def listed(self, rows: QuerySet[Any]) -> HttpResponseBase:
        ids, following = self.page_of(rows)
        found = rows.filter(pk__in=ids).order_by("pk")
        page = {"next": following, "results": self.get_serializer(found, many=True).data}
        page |= self.notice
        return self.unless_unchanged(page, lambda: Response(page))


class Plans(Owners):
    serializer_class = ApprovedPlanSerializer

    @extend_schema(
        parameters=[Filters, IF_NONE_MATCH],
        responses={200: ApprovedPlanSerializer(many=True), 304: NOT_MODIFIED},
    )
    def get(self, request: Request) -> HttpResponseBase:
        """The plans of the rates that the same filters give, each once for a plan year."""
        return self.listed(ApprovedPlan.objects.of(self.in_force()).select_related("carrier"))


class Carriers(Owners):
    serializer_class = RatedCarrierSerializer

    @extend_schema(
        parameters=[Filters, IF_NONE_MATCH],
        responses={200: RatedCarrierSerializer(many=True), 304: NOT_MODIFIED},
    )
    def get(self, request: Request) -> HttpResponseBase:
        """The carriers of the rates that the same filters give."""
        return self.listed(Carrier.objects.filter(pk__in=self.in_force().values("carrier")))


urlpatterns = [
    path("plans/", Plans.as_view(), name="plans"),
    path("carriers/", Carriers.as_view(), name="carriers"),
]
