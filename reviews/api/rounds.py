"""Objection letters."""

from typing import Any

from django.db.models import QuerySet
from django.http import FileResponse
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.generics import ListAPIView
from rest_framework.request import Request
from rest_framework.response import Response

from filings.api.base import FILE, FILING, SUBMISSION, FilingView
from filings.api.fingerprints import fingerprint_field
from filings.models.people import REVIEWERS
from filings.services.guards import require_analysed, require_role
from filings.web.access import submission_for
from filings.web.downloads import attachment
from ratecalc.development.drivers import Driver
from reviews.api.round_serializers import ProposedObjectionSerializer, RoundSerializer
from reviews.models.rounds import ObjectionRound
from reviews.rounds.drafting import next_letter, proposed
from reviews.rounds.letter_pdf import answers_file, letter_name, letter_pdf
from reviews.rounds.letter_word import letter_docx
from reviews.services import letters
from reviews.services.responses import send_answers
from reviews.web.access import letter_for
from reviews.web.autosave import LONGEST_TEXT

ROUND = f"{FILING}rounds/<int:round>/"


class EditRoundSerializer(serializers.Serializer[Any]):
    version = serializers.IntegerField(help_text="The one that this replaces; else a 409.")
    introduction = serializers.CharField(max_length=LONGEST_TEXT, allow_blank=True)
    only_drivers = serializers.ListField(child=serializers.ChoiceField(Driver.choices()))


class SendRoundSerializer(serializers.Serializer[Any]):
    due_date = serializers.DateField(required=False)
    seen = serializers.CharField(
        required=False, help_text="The draft's `fingerprint`: a 409 if it has changed since."
    )


class RevisionSerializer(serializers.Serializer[Any]):
    revision = serializers.IntegerField(
        min_value=1, required=False, help_text="The number of a draft submission to send too."
    )


class SendAnswersSerializer(RevisionSerializer):
    fingerprint = fingerprint_field("the round, as `answers_fingerprint`")
    revision_fingerprint = fingerprint_field("the draft submission")


class RoundView(FilingView):
    serializer_class: Any = RoundSerializer

    def letter(self) -> ObjectionRound:
        return letter_for(self.user, self.kwargs["filing_id"], self.kwargs["round"])

    def show(self, letter: ObjectionRound, status: int = 200) -> Response:
        return Response(RoundSerializer(letter, context=self.get_serializer_context()).data, status)


class Rounds(FilingView, ListAPIView[ObjectionRound]):
    """An issuer sees only the letters that were sent."""

    serializer_class = RoundSerializer
    queryset = ObjectionRound.objects.none()

    def get_queryset(self) -> QuerySet[ObjectionRound]:
        return self.filing().rounds.visible_to(self.user).select_related("submission__analysis")


class NextRound(RoundView):
    pagination_class = None

    @extend_schema(responses=ProposedObjectionSerializer(many=True))
    def get(self, request: Request, **route: int) -> Response:
        """The objections that a new draft would hold. A 409 until the analysis is done."""
        submission = self.submission()
        require_role(self.user, *REVIEWERS)
        require_analysed(submission)
        found = proposed(next_letter(submission))
        return Response(ProposedObjectionSerializer(found, many=True).data)

    @extend_schema(request=None, responses=RoundSerializer)
    def post(self, request: Request, **route: int) -> Response:
        """The filing's draft letter, which is begun from the findings if there is none."""
        return self.show(letters.begin_letter(self.user, self.submission()))


class OneRound(RoundView):
    def get(self, request: Request, **route: int) -> Response:
        return self.show(self.letter())

    @extend_schema(request=EditRoundSerializer)
    def put(self, request: Request, **route: int) -> Response:
        """Set a draft's opening remarks, and the only drivers that may change."""
        letter = self.letter()
        return self.show(
            letters.edit_letter(self.user, letter, **self.validated(EditRoundSerializer))
        )

    def delete(self, request: Request, **route: int) -> Response:
        """Discard a draft."""
        letters.discard_letter(self.user, self.letter())
        return Response(status=204)


class UpdateRound(RoundView):
    @extend_schema(request=None)
    def post(self, request: Request, **route: int) -> Response:
        """Bring a draft up to the latest submission and its findings. Edited text is kept."""
        return self.show(letters.update_letter(self.user, self.letter()))


class SendRound(RoundView):
    @extend_schema(request=SendRoundSerializer)
    def post(self, request: Request, **route: int) -> Response:
        """Send a draft to the issuer."""
        letter = self.letter()
        return self.show(
            letters.send_letter(self.user, letter, **self.validated(SendRoundSerializer))
        )


class SendAnswers(RoundView):
    @extend_schema(request=SendAnswersSerializer)
    def post(self, request: Request, filing_id: int, **route: int) -> Response:
        """Send the issuer's answers, once every objection has one."""
        letter, said = self.letter(), self.validated(SendAnswersSerializer)
        number = said.get("revision")
        revision = submission_for(self.user, filing_id, number) if number else None
        seen, revision_seen = said.get("fingerprint"), said.get("revision_fingerprint")
        sent = send_answers(self.user, letter, revision, seen=seen, revision_seen=revision_seen)
        return self.show(sent)


class LetterPdf(RoundView):
    @extend_schema(responses=FILE)
    def get(self, request: Request, **route: int) -> FileResponse:
        letter = self.letter()
        return attachment(letter_pdf(letter), letter_name(letter, "pdf"))


class LetterWord(RoundView):
    @extend_schema(responses=FILE)
    def get(self, request: Request, **route: int) -> FileResponse:
        letter = self.letter()
        return attachment(letter_docx(letter), letter_name(letter, "docx"))


class AnswersPdf(RoundView):
    @extend_schema(responses=FILE)
    def get(self, request: Request, **route: int) -> FileResponse:
        """A 409 until the answers are sent."""
        return attachment(*answers_file(self.letter()))


urlpatterns = [
    path(f"{FILING}rounds/", Rounds.as_view(), name="rounds"),
    path(f"{SUBMISSION}letter/", NextRound.as_view(), name="next-round"),
    path(ROUND, OneRound.as_view(), name="round"),
    path(f"{ROUND}update/", UpdateRound.as_view(), name="update-round"),
    path(f"{ROUND}send/", SendRound.as_view(), name="send-round"),
    path(f"{ROUND}pdf/", LetterPdf.as_view(), name="round-pdf"),
    path(f"{ROUND}word/", LetterWord.as_view(), name="round-word"),
    path(f"{ROUND}answers/send/", SendAnswers.as_view(), name="send-answers"),
    path(f"{ROUND}answers/pdf/", AnswersPdf.as_view(), name="answers-pdf"),
]
