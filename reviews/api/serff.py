"""Carrying a letter to SERFF, and its answers back."""

from typing import Any

from django.http import FileResponse
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from filings.api.base import FILE
from filings.api.submissions import FilesSerializer, ReceiptSerializer
from filings.models.people import DEPARTMENT
from filings.services.drafts import uploads_from
from filings.services.guards import require_role
from filings.web.access import submission_for
from filings.web.downloads import attachment
from reviews.api.round_serializers import RoundSerializer
from reviews.api.rounds import ROUND, RevisionSerializer, RoundView
from reviews.models.rounds import ObjectionRound
from reviews.rounds.letter_pdf import letter_name
from reviews.rounds.letter_text import letter_text
from reviews.rounds.wording import form_of
from reviews.services.letter_form import set_form
from reviews.services.recorded_answers import read_response, record_answers
from reviews.web.autosave import LONGEST_TEXT


class LetterFormSerializer(serializers.Serializer[Any]):
    version = serializers.IntegerField(help_text="The letter's; a 409 if it is not the latest.")
    through_serff = serializers.BooleanField(required=False)
    serff_number = serializers.CharField(max_length=40, required=False, allow_blank=True)
    addressee = serializers.CharField(max_length=5000, required=False, allow_blank=True)
    opening = serializers.CharField(max_length=5000, required=False)
    closing = serializers.CharField(max_length=5000, required=False)
    signature = serializers.CharField(max_length=5000, required=False, allow_blank=True)
    make_usual = serializers.BooleanField(
        required=False, write_only=True, help_text="Later letters open and close so too."
    )


class NumberedAnswerSerializer(serializers.Serializer[Any]):
    number = serializers.IntegerField(min_value=1, help_text="The objection's.")
    text = serializers.CharField(max_length=LONGEST_TEXT)


class NumberedAnswersSerializer(serializers.Serializer[Any]):
    answers = NumberedAnswerSerializer(many=True)


class RecordAnswersSerializer(NumberedAnswersSerializer, ReceiptSerializer, RevisionSerializer):
    pass


class StaffRoundView(RoundView):
    def letter(self) -> ObjectionRound:
        letter = super().letter()
        require_role(self.user, *DEPARTMENT)
        return letter


class LetterWording(StaffRoundView):
    serializer_class = LetterFormSerializer

    def get(self, request: Request, **route: int) -> Response:
        return self.form(self.letter())

    def put(self, request: Request, **route: int) -> Response:
        """Set a draft's addressee, opening, closing and signature. What is left out stays."""
        letter = self.letter()
        return self.form(set_form(self.user, letter, **self.validated(LetterFormSerializer)))

    def form(self, letter: ObjectionRound) -> Response:
        return Response(form_of(letter, self.user)._asdict() | {"version": letter.version})


class LetterText(RoundView):
    @extend_schema(responses=FILE)
    def get(self, request: Request, **route: int) -> FileResponse:
        letter = self.letter()
        return attachment(letter_text(letter).encode(), letter_name(letter, "txt"))


class ReadResponse(StaffRoundView):
    parser_classes = [MultiPartParser]

    @extend_schema(request=FilesSerializer, responses=NumberedAnswersSerializer)
    def post(self, request: Request, **route: int) -> Response:
        """Keep a response letter and its exhibits, and split it by number. Nothing is recorded."""
        letter = self.letter()
        uploads = uploads_from(self.validated(FilesSerializer)["files"])
        found = read_response(self.user, letter, uploads)
        return Response({"answers": [{"number": n, "text": text} for n, text in found.items()]})


class RecordAnswers(StaffRoundView):
    @extend_schema(request=RecordAnswersSerializer, responses=RoundSerializer)
    def post(self, request: Request, filing_id: int, **route: int) -> Response:
        """Record the issuer's answers on its behalf."""
        letter, said = self.letter(), self.validated(RecordAnswersSerializer)
        number = said.get("revision")
        revision = submission_for(self.user, filing_id, number) if number else None
        answers = {each["number"]: each["text"] for each in said["answers"]}
        return self.show(
            record_answers(self.user, letter, answers, said.get("received_on"), revision)
        )


urlpatterns = [
    path(f"{ROUND}wording/", LetterWording.as_view(), name="letter-wording"),
    path(f"{ROUND}text/", LetterText.as_view(), name="letter-text"),
    path(f"{ROUND}answers/read/", ReadResponse.as_view(), name="read-response"),
    path(f"{ROUND}answers/record/", RecordAnswers.as_view(), name="record-answers"),
]
