"""The library of standard questions."""

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.generics import ListAPIView
from rest_framework.request import Request
from rest_framework.response import Response

from filings.api.base import FilingView
from filings.models.people import DEPARTMENT
from filings.services.guards import require_role
from reviews.models.questions import StandardQuestion
from reviews.services.questions import save_question
from reviews.web.autosave import LONGEST_TEXT


class QuestionSerializer(serializers.ModelSerializer[StandardQuestion]):
    class Meta:
        model = StandardQuestion
        fields = ("id", "topic", "title", "text", "retired", "version")
        extra_kwargs = {"text": {"max_length": LONGEST_TEXT}, "version": {"max_value": 2**30}}


class QuestionView(FilingView):
    serializer_class = QuestionSerializer
    queryset = StandardQuestion.objects.none()

    def get_queryset(self) -> QuerySet[StandardQuestion]:
        require_role(self.user, *DEPARTMENT)
        return StandardQuestion.objects.visible_to(self.user)


class Questions(QuestionView, ListAPIView[StandardQuestion]):
    @extend_schema(responses={201: QuestionSerializer})
    def post(self, request: Request) -> Response:
        question = save_question(self.user, None, **self.validated(QuestionSerializer))
        return Response(QuestionSerializer(question).data, 201)


class OneQuestion(QuestionView):
    def put(self, request: Request, question_id: int) -> Response:
        """Change or retire it."""
        question = get_object_or_404(self.get_queryset(), pk=question_id)
        question = save_question(self.user, question, **self.validated(QuestionSerializer))
        return Response(QuestionSerializer(question).data)


urlpatterns = [
    path("questions/", Questions.as_view(), name="questions"),
    path("questions/<int:question_id>/", OneQuestion.as_view(), name="question"),
]
