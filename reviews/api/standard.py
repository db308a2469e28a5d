"""A year's standard questions and checklist, and a submission's answers to them."""

from typing import Any

from django.http import Http404
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from filings.api.base import SUBMISSION, FilingView
from filings.models.filings import YEARS, Submission
from filings.models.people import DEPARTMENT, REVIEWERS, Role
from filings.services.guards import require_role
from ratecalc.reading import kinds
from ratecalc.reading.prose.standard_answers import Ticked
from reviews.services.standard import save_lists, type_answers
from reviews.standard.answers import answers_read_by, typed_for
from reviews.standard.checklist import checklist_of
from reviews.standard.lists import AskedOf, lists_for
from reviews.web.autosave import LONGEST_TEXT


class YearRowSerializer(serializers.Serializer[Any]):
    key = serializers.SlugField(max_length=60, required=False, help_text="Left out for a new row.")
    title = serializers.CharField(max_length=120)


class YearQuestionSerializer(YearRowSerializer):
    text = serializers.CharField(max_length=2000)
    asked_of = serializers.ChoiceField(AskedOf.choices, required=False)


class YearItemSerializer(YearRowSerializer):
    reference = serializers.CharField(max_length=12)
    document = serializers.CharField(required=False, allow_blank=True, help_text="Its kind.")
    tables = serializers.CharField(max_length=40, required=False, allow_blank=True)

    def validate_document(self, kind: str) -> str:
        if kind and kind not in kinds.NAMES:
            raise serializers.ValidationError("That is not a kind of document.")
        return kind


class YearListsSerializer(serializers.Serializer[Any]):
    version = serializers.IntegerField(help_text="The one that this replaces; else a 409.")
    questions = serializers.ListField(child=YearQuestionSerializer(), max_length=100)
    items = serializers.ListField(child=YearItemSerializer(), max_length=100)


class TickedSerializer(serializers.Serializer[Any]):
    completed = serializers.BooleanField(default=False)
    redacted = serializers.BooleanField(allow_null=True, default=None)
    pages = serializers.CharField(max_length=40, allow_blank=True, default="")
    justified = serializers.BooleanField(allow_null=True, default=None)


class StandardAnswerSerializer(serializers.Serializer[Any]):
    number = serializers.IntegerField()
    question = YearQuestionSerializer()
    text = serializers.CharField()
    state = serializers.CharField(
        help_text="answered, contradicted, unanswered, not read or not required."
    )
    facts = serializers.SerializerMethodField(help_text="What the files say against it.")

    def get_facts(self, answer: Any) -> list[str]:
        return [each.fact for each in answer.contradictions]


class ChecklistRowSerializer(serializers.Serializer[Any]):
    item = YearItemSerializer()
    found = serializers.ListField(child=serializers.CharField())
    missing = serializers.ListField(child=serializers.CharField())
    ticked = TickedSerializer()
    basis = serializers.CharField(help_text="typed, filed or found.")


class StandardAnswersSerializer(serializers.Serializer[Any]):
    version = serializers.IntegerField()
    answers = StandardAnswerSerializer(many=True)
    checklist = ChecklistRowSerializer(many=True)


class TypeAnswersSerializer(serializers.Serializer[Any]):
    version = serializers.IntegerField(help_text="The one that this replaces; else a 409.")
    answers = serializers.DictField(
        child=serializers.CharField(max_length=LONGEST_TEXT, allow_blank=True), default=dict
    )
    ticks = serializers.DictField(child=TickedSerializer(), default=dict)


class YearListsView(FilingView):
    serializer_class = YearListsSerializer

    def get(self, request: Request, year: int) -> Response:
        """What every filing of a plan year is asked."""
        require_role(self.user, Role.ACTUARY, *REVIEWERS)
        if year not in YEARS:
            raise Http404
        return Response(YearListsSerializer(lists_for(year)).data)

    def put(self, request: Request, year: int) -> Response:
        require_role(self.user, *DEPARTMENT)
        save_lists(self.user, year, **self.validated(YearListsSerializer))
        return self.get(request, year)


class StandardAnswers(FilingView):
    serializer_class = StandardAnswersSerializer

    def get(self, request: Request, **route: int) -> Response:
        return self.show(self.submission())

    @extend_schema(request=TypeAnswersSerializer)
    def put(self, request: Request, **route: int) -> Response:
        """Type answers and ticks, by key, in place of those read. What is left out stays."""
        submission, said = self.submission(), self.validated(TypeAnswersSerializer)
        ticks = {key: Ticked(**tick) for key, tick in said["ticks"].items()}
        type_answers(self.user, submission, said["version"], said["answers"], ticks)
        return self.show(submission)

    def show(self, submission: Submission) -> Response:
        found = {
            "answers": answers_read_by(self.user, submission),
            "checklist": checklist_of(submission),
        }
        version = typed_for(submission).version
        return Response(StandardAnswersSerializer(found | {"version": version}).data)


urlpatterns = [
    path("questions/years/<int:year>/", YearListsView.as_view(), name="year-lists"),
    path(f"{SUBMISSION}standard-questions/", StandardAnswers.as_view(), name="standard-questions"),
]
