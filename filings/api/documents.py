from typing import Any

from django.db.models import QuerySet
from django.http import FileResponse
from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.exceptions import NotFound, ValidationError
from rest_framework.generics import ListAPIView
from rest_framework.request import Request
from rest_framework.response import Response

from filings.api.base import FILE, SUBMISSION, FilingView
from filings.errors import Refused
from filings.models.documents import Document
from filings.services.access_log import log_access, log_opening
from filings.services.corrections import correct_kind, type_figures
from filings.services.drafts import remove_document, restore_document
from filings.sheets import sheets_of
from filings.web.downloads import stored_attachment
from ratecalc.reading import kinds
from ratecalc.reading.intake.errors import UnreadableFile
from ratecalc.reading.intake.window import NoSuchPlace, window_on
from ratecalc.reading.prose.typed import LONGEST_ENTRY, TYPABLE, BadEntries


class DocumentSerializer(serializers.ModelSerializer[Document]):
    typed = serializers.DictField(child=serializers.CharField(), help_text="As it was typed.")
    reading = serializers.DictField(
        help_text="What was and was not found: its entry in `documents` of `ratedesk check --json`."
    )

    class Meta:
        model = Document
        fields = (
            *("id", "name", "size", "sha256", "carried_from", "set_aside"),
            *("kind", "chosen_kind", "typed", "reading"),
        )


class DocumentKindSerializer(serializers.Serializer[Any]):
    kind = serializers.ChoiceField(
        list(kinds.NAMES.items()), allow_blank=True, help_text="Empty leaves it to the content."
    )


class TypedFiguresSerializer(serializers.Serializer[Any]):
    figures = serializers.DictField(
        child=serializers.CharField(max_length=LONGEST_ENTRY, allow_blank=True),
        help_text=f"As the letter has them, such as -3.5%. The names are {', '.join(TYPABLE)}.",
    )


class PlaceSerializer(serializers.Serializer[Any]):
    sheet = serializers.CharField(
        required=False, trim_whitespace=False, help_text="By default the first not hidden."
    )
    cell = serializers.CharField(required=False, help_text="One for the window to hold, as C63.")
    top = serializers.IntegerField(required=False, min_value=0)
    left = serializers.IntegerField(required=False, min_value=0)


class SheetSerializer(serializers.Serializer[Any]):
    name = serializers.CharField()
    height = serializers.IntegerField()
    width = serializers.IntegerField()
    hidden = serializers.BooleanField()


class WindowSerializer(serializers.Serializer[Any]):
    sheets = SheetSerializer(many=True)
    sheet = SheetSerializer()
    top = serializers.IntegerField(help_text="The first row, counted from 0.")
    left = serializers.IntegerField(help_text="The first column, counted from 0.")
    rows = serializers.ListField(child=serializers.ListField(child=serializers.CharField()))


class DocumentTextSerializer(serializers.Serializer[Any]):
    pages = serializers.ListField(child=serializers.CharField())


class DocumentView(FilingView):
    serializer_class = DocumentSerializer
    queryset = Document.objects.none()

    def get_queryset(self) -> QuerySet[Document]:
        return self.submission().documents.visible_to(self.user).defer("pages")

    def document(self) -> Document:
        return get_object_or_404(self.get_queryset(), pk=self.kwargs["document_id"])


class Documents(DocumentView, ListAPIView[Document]):
    """A submission's files, with what was read from each."""


class OneDocument(DocumentView):
    def get(self, request: Request, **route: int) -> Response:
        return Response(DocumentSerializer(self.document()).data)

    def delete(self, request: Request, **route: int) -> Response:
        """Take a file out of a draft. It is set aside, and can be put back."""
        remove_document(self.user, self.document())
        return Response(status=204)


class Restore(DocumentView):
    @extend_schema(request=None)
    def post(self, request: Request, **route: int) -> Response:
        """Put a removed or replaced file back into a draft."""
        restore_document(self.user, self.document())
        return Response(DocumentSerializer(self.document()).data)


class Kind(DocumentView):
    @extend_schema(request=DocumentKindSerializer)
    def put(self, request: Request, **route: int) -> Response:
        """Correct the kind of a draft's file. The draft is analysed again."""
        document, kind = self.document(), self.validated(DocumentKindSerializer)["kind"]
        return Response(DocumentSerializer(correct_kind(self.user, document, kind)).data)


class Typed(DocumentView):
    @extend_schema(request=TypedFiguresSerializer)
    def put(self, request: Request, **route: int) -> Response:
        """Type in figures of a draft's cover letter, in place of all those typed before."""
        document, figures = self.document(), self.validated(TypedFiguresSerializer)["figures"]
        try:
            return Response(DocumentSerializer(type_figures(self.user, document, figures)).data)
        except BadEntries as bad:
            raise ValidationError({"figures": list(bad.errors.values())}) from bad


class Cells(DocumentView):
    @extend_schema(parameters=[PlaceSerializer], responses=WindowSerializer)
    def get(self, request: Request, **route: int) -> Response:
        """Up to 100 rows and 40 columns of a sheet, as text."""
        document, place = self.document(), PlaceSerializer(data=request.query_params)
        place.is_valid(raise_exception=True)
        try:
            book = sheets_of(document)
            window = window_on(book, **place.validated_data)
        except UnreadableFile as error:
            raise Refused(str(error)) from error
        except NoSuchPlace as error:
            raise NotFound(str(error)) from error
        log_opening(self.user, document)
        return Response(WindowSerializer({"sheets": book, **window._asdict()}).data)


class Text(DocumentView):
    @extend_schema(responses=DocumentTextSerializer)
    def get(self, request: Request, **route: int) -> Response:
        """The text of a letter or memorandum, page by page. A scanned page is empty."""
        document = self.document()
        log_opening(self.user, document)
        return Response(DocumentTextSerializer(document).data)


class Download(DocumentView):
    @extend_schema(responses=FILE)
    def get(self, request: Request, **route: int) -> FileResponse:
        """The file as it was uploaded."""
        document = self.document()
        log_access(self.user, document)
        return stored_attachment(document.sha256, document.name)


DOCUMENT = f"{SUBMISSION}documents/<int:document_id>/"
urlpatterns = [
    path(f"{SUBMISSION}documents/", Documents.as_view(), name="documents"),
    path(DOCUMENT, OneDocument.as_view(), name="document"),
    path(f"{DOCUMENT}restore/", Restore.as_view(), name="document-restore"),
    path(f"{DOCUMENT}kind/", Kind.as_view(), name="document-kind"),
    path(f"{DOCUMENT}typed/", Typed.as_view(), name="document-typed"),
    path(f"{DOCUMENT}cells/", Cells.as_view(), name="document-cells"),
    path(f"{DOCUMENT}text/", Text.as_view(), name="document-text"),
    path(f"{DOCUMENT}download/", Download.as_view(), name="document-download"),
]
