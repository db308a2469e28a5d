"""The indication and the rulings on its lines. Both are for the Department alone."""

from typing import Any

from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from filings.api.base import SUBMISSION
from filings.models.filings import Submission
from filings.services.guards import require_analysed
from reviews.api.estimates import EstimateView
from reviews.findings.indication import adopted_indication, standing_indication
from reviews.models.indication import Stance
from reviews.rounds.indicated import statement
from reviews.services.indication import rule_on
from reviews.services.reasons import LONGEST_REASON


class IndicationLineSerializer(serializers.Serializer[Any]):
    id = serializers.CharField(source="line.id")
    assumption = serializers.CharField(source="line.assumption")
    unit = serializers.CharField(source="line.unit.name")
    filed = serializers.FloatField(source="line.filed")
    supportable = serializers.FloatField(source="line.supportable")
    value = serializers.FloatField(source="valued.value", help_text="Supportable, or as adopted.")
    points = serializers.FloatField(source="valued.points")
    dollars = serializers.DecimalField(None, 2, source="valued.dollars", allow_null=True)
    basis = serializers.CharField(source="line.basis")
    finding = serializers.IntegerField(source="finding.pk", allow_null=True)
    stance = serializers.ChoiceField(Stance.choices)
    text = serializers.CharField()
    fingerprint = serializers.CharField()


class AdoptedSerializer(serializers.Serializer[Any]):
    average_rate_change = serializers.FloatField()
    statement = serializers.CharField(help_text="For the reasons of a recommendation or decision.")


class IndicationSerializer(serializers.Serializer[Any]):
    filed_average_rate_change = serializers.FloatField(allow_null=True)
    average_rate_change = serializers.FloatField(allow_null=True)
    not_computed = serializers.CharField(allow_null=True)
    adjustments = IndicationLineSerializer(many=True, help_text="Their points sum to the change.")
    exposures = IndicationLineSerializer(many=True, help_text="Unsupported or rejected lines.")
    adopted = AdoptedSerializer(allow_null=True, help_text="Of the adopted lines alone.")


class RulingSerializer(serializers.Serializer[Any]):
    line = serializers.CharField(max_length=200)
    stance = serializers.ChoiceField(Stance.choices, help_text="Empty takes a ruling back.")
    value = serializers.FloatField(
        required=False,
        min_value=-1e9,
        max_value=1e9,
        help_text="Your own, in place of the supportable one. A percentage is a share: 0.02 is 2%.",
    )
    text = serializers.CharField(
        max_length=LONGEST_REASON,
        default="",
        allow_blank=True,
        help_text="The basis of your own value, or the reason for rejecting the line.",
    )
    fingerprint = serializers.CharField(required=False, help_text="The line's, as you saw it.")


class IndicationView(EstimateView):
    @extend_schema(responses=IndicationSerializer)
    def get(self, request: Request, **route: int) -> Response:
        """What the rate should be, line by line. A 409 until the analysis is done."""
        return self._answer(self.submission())

    @extend_schema(request=RulingSerializer, responses=IndicationSerializer)
    def post(self, request: Request, **route: int) -> Response:
        """Adopt, edit or reject one line. A draft letter follows."""
        submission, said = self.submission(), self.validated(RulingSerializer)
        stance, seen = Stance(said["stance"]), said.get("fingerprint")
        rule_on(self.user, submission, said["line"], stance, said.get("value"), said["text"], seen)
        return self._answer(submission)

    def _answer(self, submission: Submission) -> Response:
        require_analysed(submission)
        standing, adopted = standing_indication(submission), adopted_indication(submission)
        answer = {
            "filed_average_rate_change": standing.counted.filed,
            "average_rate_change": standing.counted.average_rate_change,
            "not_computed": standing.counted.not_computed or None,
            "adjustments": [each for each in standing.lines if each.is_counted],
            "exposures": [each for each in standing.lines if not each.is_counted],
            "adopted": adopted
            and {
                "average_rate_change": adopted.indication.average_rate_change,
                "statement": statement(adopted),
            },
        }
        return Response(IndicationSerializer(answer).data)


urlpatterns = [path(f"{SUBMISSION}indication/", IndicationView.as_view(), name="indication")]
