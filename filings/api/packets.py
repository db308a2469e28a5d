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
from filings.printed import checks_of, figures_in, printout_of, typable_tables, unread_figures
from filings.printed_rates import RateRow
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
    state = serializers.CharField(help_text="confirmed, unconfirmed, contradicted or unread.")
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
    withdraw = serializers.BooleanField(
        default=False, write_only=True, help_text="Takes the confirmation back."
    )


class RateCorrectionSerializer(serializers.Serializer[Any]):
    plan = serializers.CharField(max_length=14)
    area = serializers.IntegerField(min_value=1, max_value=99)
    effective = serializers.DateField()
    age = serializers.CharField(max_length=20)
    printed = serializers.CharField(
        max_length=40,
        allow_null=True,
        help_text="The rate and any tobacco rate, as `298.37 305.83`; `none`; or null to undo.",
    )


class PrintoutSerializer(serializers.Serializer[Any]):
    figures = PrintedFigureSerializer(many=True)
    rates = PrintedRatesSerializer(allow_null=True)


class PrintChecksSerializer(serializers.Serializer[Any]):
    figures = serializers.DictField(
        child=serializers.CharField(max_length=200, allow_blank=True, allow_null=True),
        help_text="By id: what the page prints, empty if it was read rightly, or null to undo.",
    )
    place = serializers.IntegerField(min_value=0, default=0, help_text="Of unread figures.")


class PlaceSerializer(serializers.Serializer[Any]):
    place = serializers.IntegerField(
        min_value=0, default=0, help_text="Adds the unread lines of what this page or line prints."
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
    @extend_schema(parameters=[PlaceSerializer], responses=PrintoutSerializer)
    def get(self, request: Request, **route: int) -> Response:
        """The figures and rates that were read from a packet or a scanned letter."""
        document = self.document()
        printout = printout_of(document)
        checked = {identity: check.correction for identity, check in checks_of(document).items()}
        (asked := PlaceSerializer(data=request.query_params)).is_valid(raise_exception=True)
        read, place = figures_in(printout), asked.validated_data["place"]
        unread = unread_figures(document, read, typable_tables(document, place, place))
        figures = [
            f._asdict() | {"id": f.id, "label": f.label, "checked": checked.get(f.identity)}
            for f in (*read, *unread)
        ]
        log_opening(self.user, document)
        return Response(PrintoutSerializer({"figures": figures, "rates": printout.rates}).data)

    @extend_schema(request=PrintChecksSerializer, responses={204: None})
    def post(self, request: Request, **route: int) -> Response:
        """Confirm or correct figures against the page. The filing is analysed again."""
        document = self.document()
        require_role(self.user, *REVIEWERS)
        given = self.validated(PrintChecksSerializer)
        packets.check_figures(self.user, document, given["figures"], given["place"])
        return Response(status=204)


class Rates(PrintView):
    @extend_schema(request=PrintedRatesSerializer, responses={204: None})
    def post(self, request: Request, **route: int) -> Response:
        """A supervisor confirms the printed rates, which can then be approved."""
        document = self.document()
        require_role(self.user, Role.SUPERVISOR)
        given = self.validated(PrintedRatesSerializer)
        if given["withdraw"]:
            packets.withdraw_confirmation(self.user, document)
        else:
            packets.confirm_rates(self.user, document, given["digest"])
        return Response(status=204)


class RateCorrection(PrintView):
    @extend_schema(request=RateCorrectionSerializer, responses={204: None})
    def post(self, request: Request, **route: int) -> Response:
        """Correct, add or strike one row of printed rates. They must then be confirmed again."""
        document = self.document()
        require_role(self.user, *REVIEWERS)
        given = self.validated(RateCorrectionSerializer)
        row = RateRow._make(given[name] for name in RateRow._fields)
        packets.correct_rate(self.user, document, row, given["printed"])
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
    path(f"{DOCUMENT}print/rates/correct/", RateCorrection.as_view(), name="correct-rate"),
    path(f"{DOCUMENT}split/", Parts.as_view(), name="document-split"),
]
