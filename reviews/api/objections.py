"""One objection: writing it, answering it and settling it."""

from typing import Any

from django.http import FileResponse
from django.urls import path
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from filings.api.base import FILE, SUBMISSION
from filings.api.submissions import FilesSerializer
from filings.services.drafts import uploads_from
from filings.web.downloads import stored_attachment
from reviews.api.round_serializers import (
    AnswerSerializer,
    AttachmentSerializer,
    ObjectionSerializer,
)
from reviews.api.rounds import ROUND, RoundView
from reviews.models.rounds import Objection
from reviews.rounds.drafting import LONGEST_TITLE
from reviews.services import objections, responses
from reviews.services.questions import ask_questions
from reviews.web.access import attachment_in, objection_in
from reviews.web.autosave import LONGEST_TEXT


class WriteObjectionSerializer(serializers.Serializer[Any]):
    title = serializers.CharField(max_length=LONGEST_TITLE, default="", allow_blank=True)
    text = serializers.CharField(max_length=LONGEST_TEXT)
    figure = serializers.CharField(max_length=500, default="", help_text="A figure's key.")


class AskSerializer(serializers.Serializer[Any]):
    questions = serializers.ListField(child=serializers.IntegerField(min_value=1, max_value=2**31))


class VersionSerializer(serializers.Serializer[Any]):
    version = serializers.IntegerField(help_text="The one that this replaces; else a 409.")


class WriteAnswerSerializer(VersionSerializer):
    text = serializers.CharField(max_length=LONGEST_TEXT, allow_blank=True)


class EditObjectionSerializer(WriteAnswerSerializer):
    title = serializers.CharField(max_length=LONGEST_TITLE, allow_blank=True)


class MoveSerializer(serializers.Serializer[Any]):
    number = serializers.IntegerField(min_value=1)


class ObjectionNoteSerializer(serializers.Serializer[Any]):
    note = serializers.CharField(max_length=LONGEST_TEXT, default="", allow_blank=True)


class ObjectionView(RoundView):
    serializer_class = ObjectionSerializer

    def objection(self) -> Objection:
        return objection_in(self.letter(), self.kwargs["objection_id"])


def _shown(objection: Objection, status: int = 200) -> Response:
    return Response(ObjectionSerializer(objection).data, status)


class AddObjection(ObjectionView):
    @extend_schema(request=WriteObjectionSerializer, responses={201: ObjectionSerializer})
    def post(self, request: Request, **route: int) -> Response:
        """Add to the draft letter, which is begun if there is none."""
        submission, said = self.submission(), self.validated(WriteObjectionSerializer)
        return _shown(objections.add_objection(self.user, submission, **said), 201)


class AddFinding(ObjectionView):
    @extend_schema(request=None, responses={201: ObjectionSerializer})
    def post(self, request: Request, finding_id: int, **route: int) -> Response:
        """Add a finding that the draft letter leaves out."""
        return _shown(objections.add_finding(self.user, self.submission(), finding_id), 201)


class Ask(ObjectionView):
    pagination_class = None

    @extend_schema(request=AskSerializer, responses={201: ObjectionSerializer(many=True)})
    def post(self, request: Request, **route: int) -> Response:
        """Add standard questions to the draft letter, by their ids."""
        submission, said = self.submission(), self.validated(AskSerializer)
        added = ask_questions(self.user, submission, said["questions"])
        return Response(ObjectionSerializer(added, many=True).data, 201)


class OneObjection(ObjectionView):
    @extend_schema(request=EditObjectionSerializer)
    def put(self, request: Request, **route: int) -> Response:
        objection, said = self.objection(), self.validated(EditObjectionSerializer)
        return _shown(objections.edit_objection(self.user, objection, **said))

    @extend_schema(parameters=[OpenApiParameter("version", int, required=True)])
    def delete(self, request: Request, **route: int) -> Response:
        objection, said = self.objection(), VersionSerializer(data=request.query_params)
        said.is_valid(raise_exception=True)
        objections.remove_objection(self.user, objection, **said.validated_data)
        return Response(status=204)


class Move(ObjectionView):
    @extend_schema(request=MoveSerializer)
    def post(self, request: Request, **route: int) -> Response:
        """Give it another place in the draft."""
        objection, said = self.objection(), self.validated(MoveSerializer)
        return _shown(objections.move_objection(self.user, objection, **said))


class Resolve(ObjectionView):
    @extend_schema(request=ObjectionNoteSerializer)
    def post(self, request: Request, **route: int) -> Response:
        """Accept the answer. The issuer sees the note."""
        objection, said = self.objection(), self.validated(ObjectionNoteSerializer)
        return _shown(objections.resolve(self.user, objection, **said))


class Reopen(ObjectionView):
    @extend_schema(request=None)
    def post(self, request: Request, **route: int) -> Response:
        """Take a resolution back."""
        return _shown(objections.reopen(self.user, self.objection()))


class FollowUp(ObjectionView):
    @extend_schema(request=ObjectionNoteSerializer)
    def post(self, request: Request, **route: int) -> Response:
        """Returns its follow-up in the draft letter, which is added if need be, with the note."""
        objection, said = self.objection(), self.validated(ObjectionNoteSerializer)
        return _shown(objections.follow_up(self.user, objection, **said))


class Answer(ObjectionView):
    @extend_schema(request=WriteAnswerSerializer, responses=AnswerSerializer)
    def put(self, request: Request, **route: int) -> Response:
        """Save the issuer's draft answer. The first save replaces version 0."""
        objection, said = self.objection(), self.validated(WriteAnswerSerializer)
        return Response(AnswerSerializer(responses.save_answer(self.user, objection, **said)).data)


class Attach(ObjectionView):
    parser_classes = [MultiPartParser]
    pagination_class = None

    @extend_schema(request=FilesSerializer, responses={201: AttachmentSerializer(many=True)})
    def post(self, request: Request, **route: int) -> Response:
        """Attach files to the draft answer. Returns all that it has."""
        objection = self.objection()
        uploads = uploads_from(self.validated(FilesSerializer)["files"])
        files = responses.attach(self.user, objection, uploads).attachments.current()
        return Response(AttachmentSerializer(files, many=True).data, 201)


class OneAttachment(RoundView):
    @extend_schema(responses=FILE)
    def get(self, request: Request, attachment_id: int, **route: int) -> FileResponse:
        file = attachment_in(self.user, self.letter(), attachment_id)
        responses.log_download(self.user, file)
        return stored_attachment(file.sha256, file.name)

    def delete(self, request: Request, attachment_id: int, **route: int) -> Response:
        """Take it out of the draft answer."""
        file = attachment_in(self.user, self.letter(), attachment_id)
        responses.remove_attachment(self.user, file)
        return Response(status=204)


LETTER, OBJECTION = f"{SUBMISSION}letter/", f"{ROUND}objections/<int:objection_id>/"
urlpatterns = [
    path(f"{LETTER}objections/", AddObjection.as_view(), name="add-objection"),
    path(f"{LETTER}findings/<int:finding_id>/", AddFinding.as_view(), name="object-to-finding"),
    path(f"{LETTER}questions/", Ask.as_view(), name="ask-questions"),
    path(OBJECTION, OneObjection.as_view(), name="objection"),
    path(f"{OBJECTION}move/", Move.as_view(), name="move-objection"),
    path(f"{OBJECTION}resolve/", Resolve.as_view(), name="resolve-objection"),
    path(f"{OBJECTION}reopen/", Reopen.as_view(), name="reopen-objection"),
    path(f"{OBJECTION}follow-up/", FollowUp.as_view(), name="follow-up-objection"),
    path(f"{OBJECTION}answer/", Answer.as_view(), name="answer"),
    path(f"{OBJECTION}attachments/", Attach.as_view(), name="attachments"),
    path(f"{ROUND}attachments/<int:attachment_id>/", OneAttachment.as_view(), name="attachment"),
]
