from django.db.models import QuerySet
from django.urls import path
from rest_framework import serializers
from rest_framework.generics import ListAPIView
from rest_framework.permissions import AllowAny

from filings.api.authentication import has_scope, user_of
from filings.models.plans import PREMIUM_FIELDS
from filings.models.tokens import Scope
from reviews.models.approved_rates import ApprovedRate


class Dollars(serializers.CharField):
    def to_representation(self, value: int) -> str:  # type: ignore[override]
        return f"{value // 100}.{value % 100:02}"


class RateSerializer(serializers.ModelSerializer[ApprovedRate]):
    ages = serializers.ListField(child=serializers.CharField())
    non_tobacco = serializers.ListField(child=Dollars())
    tobacco = serializers.ListField(child=Dollars(), allow_null=True)

    class Meta:
        model = ApprovedRate
        fields = ("id", *PREMIUM_FIELDS, "approved_at", "superseded_at")


class Rates(ListAPIView[ApprovedRate]):
    """Approved rates: one result for each plan, rating area and period."""

    serializer_class = RateSerializer
    permission_classes = [AllowAny]

    def get_queryset(self) -> QuerySet[ApprovedRate]:
        rates = ApprovedRate.objects.in_force()
        if not has_scope(self.request, Scope.UNPUBLISHED_RATES):
            return rates.none()
        user = user_of(self.request)
        return rates.filter(carrier__actuaries=user) if user.is_actuary else rates


urlpatterns = [path("rates/", Rates.as_view(), name="rates")]
