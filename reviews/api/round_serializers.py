"""Letters, objections and answers as the API shows them."""

from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from filings import fingerprints
from filings.api.authentication import user_of
from reviews.models.rounds import Attachment, Objection, ObjectionRound
from reviews.rounds.cautions import cautions
from reviews.rounds.exchanges import exchanges
from reviews.services.letters import fingerprint
from reviews.services.responses import answers_as_shown


class AttachmentSerializer(serializers.ModelSerializer[Attachment]):
    class Meta:
        model = Attachment
        fields = ("id", "name", "size", "sha256")


class AnswerSerializer(serializers.Serializer[Any]):
    text = serializers.CharField()
    version = serializers.IntegerField()


class StandingSerializer(serializers.Serializer[Any]):
    title = serializers.CharField()
    state = serializers.CharField(
        help_text="gone, stands, changed (it stands with other figures) or unchecked."
    )
    message = serializers.CharField(
        source="finding.message", allow_null=True, help_text="What the finding says now."
    )


class ProposedObjectionSerializer(serializers.ModelSerializer[Objection]):
    class Meta:
        model = Objection
        fields: tuple[str, ...] = (
            "number",
            "title",
            "text",
            "figure",
            "cells",
            "findings",
            "follows",
        )


class ObjectionSerializer(ProposedObjectionSerializer):
    resolution = serializers.CharField(help_text="Empty, resolved or followed_up.")

    class Meta(ProposedObjectionSerializer.Meta):
        fields = (
            "id",
            *ProposedObjectionSerializer.Meta.fields,
            "version",
            "resolution",
            "resolution_note",
        )


class ExchangeSerializer(serializers.Serializer[Any]):
    objection = ObjectionSerializer()
    response = AnswerSerializer(allow_null=True, help_text="Null to reviewers until it is sent.")
    attachments = AttachmentSerializer(many=True)
    standing = StandingSerializer(many=True, help_text="Its findings, in the latest submission.")


class RoundSerializer(serializers.ModelSerializer[ObjectionRound]):
    state = serializers.CharField(
        help_text="draft, awaiting answers, answered or closed unanswered."
    )
    submission = serializers.IntegerField(source="submission.number")
    revision = serializers.IntegerField(source="revision.number", allow_null=True)
    only_drivers = serializers.ListField(child=serializers.CharField())
    fingerprint = serializers.SerializerMethodField()
    answers_fingerprint = serializers.SerializerMethodField(
        help_text="For the issuer, while it answers."
    )
    cautions = serializers.SerializerMethodField(help_text="To look at before a draft is sent.")
    exchanges = serializers.SerializerMethodField(help_text="Each objection, with its answer.")

    class Meta:
        model = ObjectionRound
        fields = (
            *("number", "state", "submission", "introduction", "only_drivers", "version"),
            *("fingerprint", "sent_at", "due_date", "answered_at", "revision", "exchanges"),
            *("answers_received_on", "answers_fingerprint", "cautions"),
        )

    def get_fingerprint(self, letter: ObjectionRound) -> str:
        return fingerprint(letter)

    def get_answers_fingerprint(self, letter: ObjectionRound) -> str | None:
        is_answering = letter.is_open and user_of(self.context["request"]).is_actuary
        return fingerprints.fingerprint(answers_as_shown(letter)) if is_answering else None

    def get_cautions(self, letter: ObjectionRound) -> list[str]:
        return [each.text for each in cautions(letter)]

    @extend_schema_field(ExchangeSerializer(many=True))
    def get_exchanges(self, letter: ObjectionRound) -> Any:
        found = exchanges(user_of(self.context["request"]), letter)
        return ExchangeSerializer(found, many=True).data
