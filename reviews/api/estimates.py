"""What-ifs, saved scenarios and second opinions. All are for the Department alone."""

from typing import Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.generics import ListAPIView
from rest_framework.request import Request
from rest_framework.response import Response

from filings.api.base import SUBMISSION, FilingView
from filings.api.development import SourceSerializer
from filings.errors import Refused
from filings.models.filings import Submission
from filings.models.people import REVIEWERS
from filings.services.guards import require_role
from ratecalc.what_if.scenario import CannotCompute, WhatIf
from reviews.estimates import opinions_of, what_if_of
from reviews.models.scenarios import Scenario
from reviews.services.scenarios import delete_scenario, save_scenario


def _money(**options: Any) -> serializers.DecimalField:
    return serializers.DecimalField(max_digits=None, decimal_places=2, **options)


def _overrides(**options: Any) -> serializers.DictField:
    help_text = "Values by input id. A percentage is a share: 0.02 is 2%."
    return serializers.DictField(child=serializers.FloatField(), help_text=help_text, **options)


class LeverSerializer(serializers.Serializer[Any]):
    id = serializers.CharField()
    name = serializers.CharField(source="label")
    driver = serializers.CharField()
    unit = serializers.CharField(source="unit.name")
    filed = serializers.FloatField()
    limits = serializers.ListField(child=serializers.FloatField())
    main = serializers.BooleanField(help_text="A whole assumption, not a single cell.")
    note = serializers.CharField()


class LeversSerializer(serializers.Serializer[Any]):
    inputs = LeverSerializer(many=True)


class TargetSerializer(serializers.Serializer[Any]):
    input = serializers.CharField()
    average_rate_change = serializers.FloatField(min_value=-1, max_value=10)


class WhatIfSerializer(serializers.Serializer[Any]):
    overrides = _overrides(default=dict)
    solve = TargetSerializer(required=False, help_text="Find the value of one more input.")


class HeadlineSerializer(serializers.Serializer[Any]):
    average_rate_change = serializers.FloatField(source="average_change", allow_null=True)
    minimum_change = serializers.FloatField(allow_null=True)
    maximum_change = serializers.FloatField(allow_null=True)
    yearly_premium = _money(allow_null=True)


class PlanOutcomeSerializer(serializers.Serializer[Any]):
    plan_id = serializers.CharField(source="id")
    filed_rate = _money()
    rate = _money()
    filed_change = serializers.FloatField(allow_null=True)
    change = serializers.FloatField(allow_null=True)


class WhatIfOutcomeSerializer(serializers.Serializer[Any]):
    overrides = _overrides()
    filed = HeadlineSerializer(source="outcome.filed")
    result = HeadlineSerializer(source="outcome.headline")
    plans = PlanOutcomeSerializer(source="outcome.plans", many=True)
    without_effect = LeverSerializer(source="outcome.without_effect", many=True)


class ScenarioSerializer(serializers.ModelSerializer[Scenario]):
    overrides = _overrides()
    author = serializers.CharField(read_only=True)

    class Meta:
        model = Scenario
        fields = ("id", "name", "overrides", "average_rate_change", "author", "saved_at")
        read_only_fields = ("average_rate_change", "saved_at")


class OpinionSerializer(serializers.Serializer[Any]):
    id = serializers.CharField()
    assumption = serializers.CharField()
    figure = serializers.CharField(source="key", allow_null=True)
    cell = SourceSerializer(allow_null=True)
    unit = serializers.CharField(source="unit.name")
    filed = serializers.FloatField(allow_null=True)
    ours = serializers.FloatField(allow_null=True, help_text="Null where the data are too thin.")
    effect = serializers.FloatField(allow_null=True, help_text="On the average rate, as a share.")
    material = serializers.BooleanField()
    summary = serializers.CharField()
    method = serializers.CharField()
    limits = serializers.CharField()
    objection = serializers.CharField()


class OpinionsSerializer(serializers.Serializer[Any]):
    opinions = OpinionSerializer(many=True)


class EstimateView(FilingView):
    def submission(self) -> Submission:
        submission = super().submission()
        require_role(self.user, *REVIEWERS)
        return submission

    def what_if(self) -> WhatIf:
        try:
            return what_if_of(self.user, self.submission())
        except CannotCompute as why:
            raise Refused(str(why)) from why

    def scenarios(self) -> QuerySet[Scenario]:
        return Scenario.objects.visible_to(self.user).filter(submission=self.submission())

    def handle_exception(self, error: Exception) -> Response:
        if isinstance(error, CannotCompute):
            error = serializers.ValidationError({"overrides": [str(error)]})
        return super().handle_exception(error)


class WhatIfs(EstimateView):
    @extend_schema(responses=LeversSerializer)
    def get(self, request: Request, **route: int) -> Response:
        """The inputs that can be overridden."""
        return Response(LeversSerializer({"inputs": self.what_if().levers.values()}).data)

    @extend_schema(request=WhatIfSerializer, responses=WhatIfOutcomeSerializer)
    def post(self, request: Request, **route: int) -> Response:
        """The rates under these overrides. Nothing is stored. A 409 for a target out of reach."""
        model, asked = self.what_if(), self.validated(WhatIfSerializer)
        overrides = asked["overrides"]
        if target := asked.get("solve"):
            solution = model.solve(target["input"], target["average_rate_change"], overrides)
            if solution.value is None:
                raise Refused(solution.message)
            overrides[solution.lever.id] = solution.value
        outcome = {"overrides": overrides, "outcome": model.run(overrides)}
        return Response(WhatIfOutcomeSerializer(outcome).data)


class Scenarios(EstimateView, ListAPIView[Scenario]):
    serializer_class = ScenarioSerializer
    queryset = Scenario.objects.none()

    def get_queryset(self) -> QuerySet[Scenario]:
        return self.scenarios().select_related("author")

    @extend_schema(responses={201: ScenarioSerializer})
    def post(self, request: Request, **route: int) -> Response:
        """Save a scenario. It replaces your own of the same name."""
        submission, asked = self.submission(), self.validated(ScenarioSerializer)
        return Response(ScenarioSerializer(save_scenario(self.user, submission, **asked)).data, 201)


class OneScenario(EstimateView):
    @extend_schema(responses={204: None})
    def delete(self, request: Request, scenario_id: int, **route: int) -> Response:
        """Delete your own scenario. A supervisor may delete any."""
        delete_scenario(self.user, get_object_or_404(self.scenarios(), pk=scenario_id))
        return Response(status=204)


class SecondOpinion(EstimateView):
    @extend_schema(responses=OpinionsSerializer)
    def get(self, request: Request, **route: int) -> Response:
        """Material gaps first."""
        opinions = opinions_of(self.user, self.submission())
        return Response(OpinionsSerializer({"opinions": opinions}).data)


urlpatterns = [
    path(f"{SUBMISSION}what-if/", WhatIfs.as_view(), name="what-if"),
    path(f"{SUBMISSION}scenarios/", Scenarios.as_view(), name="scenarios"),
    path(f"{SUBMISSION}scenarios/<int:scenario_id>/", OneScenario.as_view(), name="scenario"),
    path(f"{SUBMISSION}second-opinion/", SecondOpinion.as_view(), name="second-opinion"),
]
