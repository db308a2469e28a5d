"""What an exchange loads beside rates and plans: service areas, and last year's plans' renewal."""

from collections import defaultdict
from typing import Any

from django.http.response import HttpResponseBase
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.exceptions import ValidationError
from rest_framework.request import Request

from ratecalc.development.crosswalk import MappedBy
from ratecalc.pennsylvania.counties import County
from ratecalc.templates.vocabulary import MARKET_NAMES
from reviews.api.fields import NullIfEmpty, ZipCode
from reviews.api.plans import Exported, ServedCountySerializer, exported
from reviews.api.reading import IF_NONE_MATCH, ChangeFilters
from reviews.models.approved_rates import ApprovedPlan, ApprovedRenewal, ApprovedRenewalQuerySet
from reviews.rates import public_use
from reviews.rates.service_areas import SharedArea, shared_areas


class CountyExtentSerializer(ServedCountySerializer):
    zip_codes = serializers.ListField(
        child=serializers.CharField(), allow_null=True, help_text="Null for the whole county."
    )


class SharedAreaSerializer(serializers.Serializer[Any]):
    service_area_id = serializers.CharField(help_text="As filed, or else one made of the counties.")
    issuer_id = serializers.CharField()
    year = serializers.IntegerField()
    market = serializers.ChoiceField(list(MARKET_NAMES))
    counties = CountyExtentSerializer(many=True)
    plans = serializers.ListField(
        child=serializers.CharField(), help_text="Each is sold where it also has rates."
    )


class ServiceAreaList(Exported):
    serializer_class = SharedAreaSerializer
    file_name = "service-areas"

    @extend_schema(
        parameters=[ChangeFilters, IF_NONE_MATCH], responses=exported(SharedAreaSerializer)
    )
    def get(self, request: Request) -> HttpResponseBase:
        """The known service areas of the plans that the same filters give.

        `format=csv` gives them all in the columns of the CMS Service Area PUF.
        """
        if self.is_download:
            return self.csv(lambda: public_use.service_areas(self._areas()))
        areas = {area.plans[0].pk: area for area in self._areas()}
        ids, following = self.page_of(ApprovedPlan.objects.filter(pk__in=areas))
        return self.page([_described(areas[pk]) for pk in ids], following)

    def _areas(self) -> list[SharedArea]:
        return shared_areas(self.plans().defer("variant_data"))


def _described(area: SharedArea) -> dict[str, Any]:
    plan, counties = area.plans[0], sorted(area.counties.items())
    return {
        "service_area_id": area.id,
        "issuer_id": plan.carrier.issuer_id,
        "year": plan.plan_year,
        "market": plan.market,
        "counties": [county._asdict() | {"zip_codes": codes} for county, codes in counties],
        "plans": [each.hios_id for each in area.plans],
    }


class RenewalSerializer(serializers.Serializer[Any]):
    """Where the members of one of last year's plans go, as the issuer stated it."""

    issuer_id = serializers.CharField(source="carrier.issuer_id")
    year = serializers.IntegerField(source="plan_year", help_text="Of the new plan.")
    market = serializers.ChoiceField(list(MARKET_NAMES))
    old_plan_id = serializers.CharField(source="old_plan")
    new_plan_id = NullIfEmpty(source="new_plan", help_text="Null where there is no plan to go to.")
    age_off_plan_id = NullIfEmpty(
        source="age_off_plan", help_text="For those who outgrow a catastrophic or child-only plan."
    )
    counties = serializers.DictField(
        child=serializers.ListField(child=serializers.CharField()),
        help_text="By FIPS code, with ZIP codes if only part is meant. "
        "Empty for wherever no other result for the plan applies.",
    )
    basis = serializers.ChoiceField(
        [str(each) for each in MappedBy if each.is_stated],
        help_text="The filed crosswalk, Table 10, or that the plan keeps its id.",
    )
    reason = NullIfEmpty(help_text="In the crosswalk's words.")


class CrosswalkFilters(ChangeFilters):
    plan = serializers.CharField(required=False, help_text="Last year's HIOS plan id.")
    zip_code = ZipCode(required=False)
    rating_area = metal = None  # type: ignore[assignment]

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if "zip_code" in attrs and "county" not in attrs:
            raise ValidationError({"county": ["Give it too: a ZIP code may lie in several."]})
        return attrs


class Crosswalk(Exported):
    serializer_class = RenewalSerializer
    filters = CrosswalkFilters
    file_name = "crosswalk"

    @extend_schema(
        parameters=[CrosswalkFilters, IF_NONE_MATCH], responses=exported(RenewalSerializer)
    )
    def get(self, request: Request) -> HttpResponseBase:
        """The plan into which each of last year's renews. One that is not stated is left out.

        `format=csv` gives one `year` in the columns of the CMS Plan ID Crosswalk PUF.
        """
        # These are about last year's plan, which may have no rates this year, or none there.
        plan, county = self.asked.pop("plan", None), self.asked.pop("county", None)
        rows = ApprovedRenewal.objects.of(self.in_force())
        rows = rows.filter(plan_year=self.asked["year"]) if "year" in self.asked else rows
        rows = rows.filter(old_plan=plan) if plan else rows
        if county:
            rows = rows.exclude(pk__in=_elsewhere(rows, county, self.asked.get("zip_code", "")))
        if not self.is_download:
            return self.listed(rows.select_related("carrier"))
        if "year" not in self.asked:
            raise ValidationError({"year": ["Give it: the file's columns are named after it."]})
        return self.csv(lambda: public_use.crosswalk(rows.order_by("pk"), self.asked["year"]))


def _elsewhere(rows: ApprovedRenewalQuerySet, county: County, zip_code: str) -> list[int]:
    """A ZIP code's mapping goes before its county's, and that before the whole area's."""
    by_plan = defaultdict(list)
    for pk, plan, year, places in rows.values_list("pk", "old_plan", "plan_year", "counties"):
        by_plan[plan, year].append((pk, places))
    unwanted = []
    for mappings in by_plan.values():
        # A crosswalk may give ZIP codes with no county.
        parts = {pk: at.get(county.fips) or at.get("") or [] for pk, at in mappings}
        by_zip = [pk for pk, codes in parts.items() if zip_code in codes]
        by_county = [pk for pk, at in mappings if at.get(county.fips) == []]
        wanted = by_zip or by_county or [pk for pk, at in mappings if not at]
        unwanted += [pk for pk in parts if pk not in wanted and (zip_code or not parts[pk])]
    return unwanted


urlpatterns = [
    path("service-areas/", ServiceAreaList.as_view(), name="service-areas"),
    path("crosswalk/", Crosswalk.as_view(), name="approved-crosswalk"),
]
