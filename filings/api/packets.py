"""Figures read from print, and a packet's split."""

from typing import Any

from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from filings.api.base import SUBMISSION, FilingView
from filings.models.documents import Document
from filings.models.people import REVIEWERS, Role
from filings.printed import checks_of, figures_in, printout_of
from filings.services import packets
from filings.services.access_log import log_opening
from filings.services.guards import require_role
from ratecalc.reading.packet import PART_NAMES, PacketPart

DOCUMENT = f"{SUBMISSION}documents/<int:pk>/"


class PrintedFigureSerializer(serializers.Serializer[Any]):
    id = serializers.CharField()
    key = serializers.CharField()
    label: Any = serializers.CharField()
    cell = serializers.CharField()
    read = serializers.CharField()
    state = serializers.CharField(help_text="confirmed, unconfirmed or contradicted.")
    box = serializers.ListField(
        child=serializers.FloatField(),
        allow_null=True,
        help_text="Left, top, right and bottom, in shares of the page.",
    )
    checked = serializers.CharField(
        allow_null=True, help_text="A person's correction, or empty if they confirmed it."
    )


class PrintedRatesSerializer(serializers.Serializer[Any]):
    digest = serializers.CharField(max_length=64)
    printed = serializers.CharField(read_only=True)
    confirmed = serializers.BooleanField(read_only=True)


class PrintoutSerializer(serializers.Serializer[Any]):
    figures = PrintedFigureSerializer(many=True)
    rates = PrintedRatesSerializer(allow_null=True)


class PrintChecksSerializer(serializers.Serializer[Any]):
    figures = serializers.DictField(
        child=serializers.CharField(max_length=40, allow_blank=True, allow_null=True),
        help_text="By id: what the page prints, empty if it was read rightly, or null to undo.",
    )


class PacketPartSerializer(serializers.Serializer[PacketPart]):
    kind = serializers.CharField(help_text=f"One of {', '.join(PART_NAMES)}.")
    first = serializers.IntegerField(min_value=1)
    last = serializers.IntegerField(min_value=1)
    submission = serializers.IntegerField(min_value=1, default=1)
    dated = serializers.DateField(allow_null=True, default=None)
    title = serializers.CharField(max_length=300, allow_blank=True, default="")
    redacted = serializers.BooleanField(default=False)
    skip = serializers.IntegerField(min_value=0, default=0)

    def validate_kind(self, kind: str) -> str:
        if kind not in PART_NAMES:
            raise serializers.ValidationError(str(self.fields["kind"].help_text))
        return kind


class PacketSplitSerializer(serializers.Serializer[Any]):
    parts = PacketPartSerializer(many=True, allow_null=True, help_text="Null for those found.")


class PrintView(FilingView):
    def document(self) -> Document:
        visible = self.submission().documents.visible_to(self.user).defer("pages")
        return get_object_or_404(visible, pk=self.kwargs["pk"])


class Figures(PrintView):
    @extend_schema(responses=PrintoutSerializer)
    def get(self, request: Request, **route: int) -> Response:
        """The figures and rates that were read from a packet or a scanned letter."""
        document = self.document()
        printout = printout_of(document)
        checked = {identity: check.correction for identity, check in checks_of(document).items()}
        figures = [
            f._asdict() | {"id": f.id, "label": f.label, "checked": checked.get(f.identity)}
            for f in figures_in(printout)
        ]
        log_opening(self.user, document)
        return Response(PrintoutSerializer({"figures": figures, "rates": printout.rates}).data)

    @extend_schema(request=PrintChecksSerializer, responses={204: None})
    def post(self, request: Request, **route: int) -> Response:
        """Confirm or correct figures against the page. The filing is analysed again."""
        document = self.document()
        require_role(self.user, *REVIEWERS)
        packets.check_figures(self.user, document, self.validated(PrintChecksSerializer)["figures"])
        return Response(status=204)


class Rates(PrintView):
    @extend_schema(request=PrintedRatesSerializer, responses={204: None})
    def post(self, request: Request, **route: int) -> Response:
        """A supervisor confirms the printed rates, which can then be approved."""
        document = self.document()
        require_role(self.user, Role.SUPERVISOR)
        packets.confirm_rates(self.user, document, self.validated(PrintedRatesSerializer)["digest"])
        return Response(status=204)


class Parts(PrintView):
    @extend_schema(request=PacketSplitSerializer, responses={204: None})
    def put(self, request: Request, **route: int) -> Response:
        """Correct a packet's split, which is `reading.packet.parts` of the document."""
        document = self.document()
        require_role(self.user, *REVIEWERS)
        given = self.validated(PacketSplitSerializer)["parts"]
        packets.correct_split(self.user, document, given and [PacketPart(**p) for p in given])
        return Response(status=204)


urlpatterns = [
    path(f"{DOCUMENT}print/", Figures.as_view(), name="document-print"),
    path(f"{DOCUMENT}print/rates/", Rates.as_view(), name="confirm-rates"),
    path(f"{DOCUMENT}split/", Parts.as_view(), name="document-split"),
]
