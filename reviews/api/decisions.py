"""The checklist, the recommendation, the decision, reopening and withdrawal."""

from typing import Any

from django.db.models import QuerySet
from django.http import FileResponse, Http404
from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.generics import ListAPIView
from rest_framework.request import Request
from rest_framework.response import Response

from filings.api.base import FILE, FILING, SUBMISSION, FilingView
from filings.api.filings import FilingSerializer
from filings.api.fingerprints import fingerprint_field
from filings.fingerprints import fingerprint
from filings.models.people import REVIEWERS
from filings.services.guards import require_role
from filings.web.downloads import attachment
from reviews.api.clock import StatedReasonSerializer
from reviews.api.determinations import DeterminationSerializer, RecordedDeterminationSerializer
from reviews.decisions.checklist import Line, checklist
from reviews.decisions.determination import at_threshold
from reviews.decisions.factors import FACTORS
from reviews.decisions.readiness import readiness, standing_recommendation
from reviews.decisions.summary import Effect, effect_as_decided, summary_name, summary_pdf
from reviews.decisions.unrun import unrun_law
from reviews.models.decisions import Conclusion, Disposition, Outcome
from reviews.rates.standing import standing_approval
from reviews.services.decisions import decide, decision_as_shown, decision_obstacles, open_errors
from reviews.services.reasons import LONGEST_REASON
from reviews.services.reopening import reopen, withdraw
from reviews.services.working_papers import check_factor, recommend


class RecommendationSerializer(serializers.Serializer[Any]):
    outcome = serializers.ChoiceField(Outcome.choices)
    reasons = serializers.CharField(max_length=LONGEST_REASON)
    author = serializers.CharField(read_only=True)
    at = serializers.DateTimeField(read_only=True)


class WaiverSerializer(serializers.Serializer[Any]):
    finding = serializers.IntegerField(source="finding_id", help_text="The error's id.")
    title = serializers.CharField(source="finding.title", read_only=True)
    reason = serializers.CharField(max_length=LONGEST_REASON)


class UnrunRuleSerializer(serializers.Serializer[Any]):
    rule = serializers.CharField(max_length=60, help_text="The rule's id.")
    title = serializers.CharField(read_only=True)
    gap = serializers.CharField(read_only=True, help_text="Why it was not run, or not in full.")


class RuleWaiverSerializer(UnrunRuleSerializer):
    reason = serializers.CharField(max_length=LONGEST_REASON)


class DecideSerializer(serializers.Serializer[Any]):
    outcome = serializers.ChoiceField(Outcome.choices)
    reasons = serializers.CharField(max_length=LONGEST_REASON)
    waivers = WaiverSerializer(many=True, required=False, help_text="One for each open error.")
    rule_waivers = RuleWaiverSerializer(
        many=True,
        required=False,
        help_text="One for each rule of law that was not run in full. If left out, `reasons` "
        "covers the routine gaps, such as no Plans & Benefits.",
    )
    determination = DeterminationSerializer(
        required=False, help_text="At the review threshold. If left out, it is still owed."
    )
    without_answers = serializers.BooleanField(
        default=False, help_text="Approve although a letter awaits its answers."
    )
    old_rates_stay = serializers.BooleanField(
        default=True, help_text="False to take an earlier approval out of force by a disapproval."
    )
    fingerprint = fingerprint_field("a GET of this address")


class EffectSerializer(serializers.Serializer[Effect]):
    requested_change = serializers.FloatField(source="requested", allow_null=True)
    decided_change = serializers.FloatField(source="final", allow_null=True)
    premium_saved = serializers.DecimalField(
        None, 2, source="saved", allow_null=True, help_text="By approving. It may be negative."
    )
    working = serializers.CharField()


class DecisionSerializer(serializers.ModelSerializer[Disposition]):
    submission = serializers.IntegerField(source="submission.number")
    decided_by = serializers.CharField()
    waivers = WaiverSerializer(many=True)
    rule_waivers = RuleWaiverSerializer(many=True)
    determination = RecordedDeterminationSerializer(allow_null=True)
    reopened_at = serializers.DateTimeField(source="reopening.reopened_at", allow_null=True)
    reopened_because = serializers.CharField(source="reopening.reason", allow_null=True)
    revoked_at = serializers.DateTimeField(source="revocation.revoked_at", allow_null=True)
    revoked_because = serializers.CharField(source="revocation.reason", allow_null=True)
    in_force = serializers.SerializerMethodField(help_text="It is the approval that stands.")
    effect = serializers.SerializerMethodField(help_text="Null for a disapproval.")

    class Meta:
        model = Disposition
        exclude = ("filing", "analysis")

    def get_in_force(self, disposition: Disposition) -> bool:
        return disposition == standing_approval(disposition.filing)

    @extend_schema_field(EffectSerializer(allow_null=True))
    def get_effect(self, disposition: Disposition) -> dict[str, Any] | None:
        approved = disposition.outcome == Outcome.APPROVED
        return EffectSerializer(effect_as_decided(disposition)).data if approved else None


class ReadinessPointSerializer(serializers.Serializer[Any]):
    state = serializers.CharField(help_text="met, open or blocks.")
    text = serializers.CharField()


class ReadinessSerializer(serializers.Serializer[Any]):
    obstacles = serializers.ListField(child=serializers.CharField(), help_text="To any decision.")
    points = ReadinessPointSerializer(many=True)
    open_errors = serializers.ListField(child=serializers.IntegerField())
    unrun_rules = UnrunRuleSerializer(many=True)
    at_threshold = serializers.BooleanField(help_text="Whether a determination will be owed.")
    recommendation = RecommendationSerializer(allow_null=True)
    fingerprint = serializers.CharField()


class FactorConclusionSerializer(serializers.Serializer[Any]):
    conclusion = serializers.ChoiceField(Conclusion.choices)
    note = serializers.CharField(max_length=LONGEST_REASON, default="", allow_blank=True)


class FactorFigureSerializer(serializers.Serializer[Any]):
    key = serializers.CharField()
    label = serializers.CharField()  # type: ignore[assignment]
    value = serializers.FloatField()


class ReviewFactorSerializer(serializers.Serializer[Line]):
    id = serializers.CharField()
    name = serializers.CharField(source="label")
    conclusion = serializers.CharField(source="check.conclusion", default="")
    note = serializers.CharField(source="check.note", default="")
    figures = FactorFigureSerializer(many=True)
    findings = serializers.SerializerMethodField()
    rules = serializers.SerializerMethodField()
    pages = serializers.ListField(child=serializers.CharField())

    def get_findings(self, line: Line) -> list[int]:
        return [entry.finding.pk for entry in line.findings]

    def get_rules(self, line: Line) -> dict[str, str]:
        return {outcome.rule: outcome.status for outcome in line.rules}


class ChecklistSerializer(serializers.Serializer[Any]):
    results = ReviewFactorSerializer(many=True)


class Decisions(FilingView, ListAPIView[Disposition]):
    """Every decision on the filing, the earliest first."""

    serializer_class = DecisionSerializer
    queryset = Disposition.objects.none()

    def get_queryset(self) -> QuerySet[Disposition]:
        return self.filing().dispositions.prefetch_related(
            "waivers__finding", "rule_waivers", "determination"
        )


class Summary(FilingView):
    @extend_schema(responses=FILE)
    def get(self, request: Request, filing_id: int, decision_id: int) -> FileResponse:
        """The decision summary, as a PDF."""
        disposition = get_object_or_404(self.filing().dispositions, pk=decision_id)
        return attachment(summary_pdf(disposition), summary_name(disposition))


class Decide(FilingView):
    @extend_schema(responses=ReadinessSerializer)
    def get(self, request: Request, **route: int) -> Response:
        """What stands between this submission and its approval. For the Department."""
        submission = self.submission()
        require_role(self.user, *REVIEWERS)
        found = {
            "fingerprint": fingerprint(decision_as_shown(submission)),
            "obstacles": decision_obstacles(submission),
            "points": readiness(submission),
            "open_errors": [error.pk for error in open_errors(submission)],
            "unrun_rules": unrun_law(submission),
            "at_threshold": at_threshold(submission.analysis) is not None,
            "recommendation": standing_recommendation(submission.filing),
        }
        return Response(ReadinessSerializer(found).data)

    @extend_schema(request=DecideSerializer, responses={201: DecisionSerializer})
    def post(self, request: Request, **route: int) -> Response:
        """Approve or disapprove this submission. A 409 if a newer one has arrived."""
        submission, said = self.submission(), self.validated(DecideSerializer)
        by_rule = said.get("rule_waivers")
        made = decide(
            self.user,
            submission,
            Outcome(said["outcome"]),
            said["reasons"],
            waivers={each["finding_id"]: each["reason"] for each in said.get("waivers", [])},
            without_answers=said["without_answers"],
            rule_waivers=None if by_rule is None else {w["rule"]: w["reason"] for w in by_rule},
            **said.get("determination", {}),
            old_rates_stay=said["old_rates_stay"],
            seen=said.get("fingerprint"),
        )
        return Response(DecisionSerializer(made).data, status=201)


class Recommend(FilingView):
    @extend_schema(request=RecommendationSerializer, responses={201: RecommendationSerializer})
    def post(self, request: Request, **route: int) -> Response:
        """Recommend a decision to the supervisors. The issuer never sees it."""
        submission, said = self.submission(), self.validated(RecommendationSerializer)
        made = recommend(self.user, submission, Outcome(said["outcome"]), said["reasons"])
        return Response(RecommendationSerializer(made).data, status=201)


class Checklist(FilingView):
    @extend_schema(responses=ChecklistSerializer, operation_id="filings_submissions_factors_list")
    def get(self, request: Request, **route: int) -> Response:
        """The fifteen factors with their evidence. For the Department."""
        submission = self.submission()
        require_role(self.user, *REVIEWERS)
        return Response(ChecklistSerializer({"results": checklist(submission)}).data)


class CheckFactor(FilingView):
    @extend_schema(request=FactorConclusionSerializer, responses={204: None})
    def put(self, request: Request, factor: str, **route: int) -> Response:
        """Record a conclusion on one factor."""
        if factor not in FACTORS:
            raise Http404
        submission, said = self.submission(), self.validated(FactorConclusionSerializer)
        check_factor(self.user, submission, factor, Conclusion(said["conclusion"]), said["note"])
        return Response(status=204)


class Reopen(FilingView):
    @extend_schema(request=StatedReasonSerializer, responses=FilingSerializer)
    def post(self, request: Request, filing_id: int) -> Response:
        """Reopen a decided filing. For supervisors. Its approved rates stay in force."""
        reopen(self.user, self.filing(), **self.validated(StatedReasonSerializer))
        return Response(FilingSerializer(self.filing()).data)


class Withdraw(FilingView):
    @extend_schema(request=StatedReasonSerializer, responses=FilingSerializer)
    def post(self, request: Request, filing_id: int) -> Response:
        """Withdraw an open filing, for good. For actuaries."""
        withdraw(self.user, self.filing(), **self.validated(StatedReasonSerializer))
        return Response(FilingSerializer(self.filing()).data)


urlpatterns = [
    path(f"{FILING}decisions/", Decisions.as_view(), name="decisions"),
    path(f"{FILING}decisions/<int:decision_id>/summary/", Summary.as_view(), name="summary-pdf"),
    path(f"{FILING}reopen/", Reopen.as_view(), name="reopen"),
    path(f"{FILING}withdraw/", Withdraw.as_view(), name="withdraw"),
    path(f"{SUBMISSION}decision/", Decide.as_view(), name="decision"),
    path(f"{SUBMISSION}recommendation/", Recommend.as_view(), name="recommendation"),
    path(f"{SUBMISSION}factors/", Checklist.as_view(), name="factors"),
    path(f"{SUBMISSION}factors/<slug:factor>/", CheckFactor.as_view(), name="factor"),
]
