"""The plans and carriers that approved rates belong to."""

from collections.abc import Callable, Iterable
from typing import Any

from django.db.models import Exists, OuterRef, QuerySet
from django.http.response import HttpResponseBase
from django.urls import path
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.renderers import JSONRenderer
from rest_framework.request import Request
from rest_framework.response import Response

from filings.models.people import Carrier
from filings.web.downloads import measured
from ratecalc.templates.vocabulary import MARKET_NAMES
from reviews.api.fields import Limit, NullIfEmpty
from reviews.api.reading import (
    IF_NONE_MATCH,
    NOT_MODIFIED,
    RESTORED,
    ChangeFilters,
    Csv,
    Filters,
    ReadingView,
)
from reviews.models.approved_rates import (
    ApprovedPlan,
    ApprovedPlanQuerySet,
    ApprovedRateQuerySet,
    RateChange,
)
from reviews.rates import public_use
from reviews.rates.service_areas import shared_areas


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


class VariantSerializer(serializers.Serializer[Any]):
    """Amounts are in network, first tier. Null is not stated, or not applicable."""

    variant_id = serializers.CharField(source="id")
    name = serializers.CharField()
    av = serializers.FloatField(allow_null=True)
    hsa_eligible = serializers.BooleanField(allow_null=True)
    deductible = Limit(help_text="Combined, or the medical one where drugs have their own.")
    family_deductible = Limit()
    drug_deductible = Limit(help_text="Only where it is separate.")
    out_of_pocket = Limit(help_text="The maximum, medical and drug together.")
    family_out_of_pocket = Limit()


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
    service_area_id = NullIfEmpty(help_text="Null without Plans & Benefits, as are the next.")
    network_id = NullIfEmpty()
    ehb_share = serializers.FloatField(
        allow_null=True, help_text="The share of the premium that pays for essential benefits."
    )
    variants = VariantSerializer(many=True, allow_null=True)


class RatedCarrierSerializer(serializers.Serializer[Any]):
    issuer_id = serializers.CharField()
    name = serializers.CharField()


class Owners(ReadingView):
    def listed(self, rows: QuerySet[Any]) -> HttpResponseBase:
        ids, following = self.page_of(rows)
        return self.page(rows.filter(pk__in=ids).order_by("pk"), following)

    def page(self, found: Iterable[Any], following: str | None) -> HttpResponseBase:
        results = self.get_serializer(found, many=True).data
        page = {"next": following, "as_of": self.as_of, "results": results} | self.notice
        return self.unless_unchanged(page, lambda: Response(page))


class Exported(Owners):
    """What comes with approved rates, as pages or as a public use file."""

    renderer_classes = [JSONRenderer, Csv]
    filters: type[Filters] = ChangeFilters
    file_name: str

    def in_force(self) -> ApprovedRateQuerySet:
        rates = super().in_force()
        if since := self.asked.get("changed_since"):
            news = RateChange.objects.filter(self.snapshot.learnt_since(since, "approved_at"))
            same = news.filter(carrier=OuterRef("carrier"), market=OuterRef("market"))
            return rates.filter(Exists(same))
        return rates

    def plans(self) -> ApprovedPlanQuerySet:
        plans = ApprovedPlan.objects.of(self.in_force()).select_related("carrier", "disposition")
        return plans.defer("disposition__reasons").order_by("pk")

    def csv(self, rows: Callable[[], public_use.Rows]) -> HttpResponseBase:
        return self.download(
            self.file_name, lambda: measured(public_use.as_csv(rows()), "text/csv; charset=utf-8")
        )


def exported(result: type[serializers.Serializer[Any]]) -> dict[Any, Any]:
    """The responses of an `Exported` route, for the schema."""
    return {
        (200, JSONRenderer.media_type): result(many=True),
        (200, Csv.media_type): OpenApiTypes.STR,
        304: NOT_MODIFIED,
        410: RESTORED,
    }


class Plans(Exported):
    serializer_class = ApprovedPlanSerializer
    file_name = "plan-attributes"

    @extend_schema(
        parameters=[ChangeFilters, IF_NONE_MATCH], responses=exported(ApprovedPlanSerializer)
    )
    def get(self, request: Request) -> HttpResponseBase:
        """The plans of the rates that the same filters give, each once for a plan year.

        `format=csv` gives them all in columns of the CMS Plan Attributes PUF.
        """
        plans = self.plans()
        if self.is_download:
            return self.csv(lambda: public_use.plan_attributes(plans, shared_areas(plans)))
        return self.listed(plans)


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
