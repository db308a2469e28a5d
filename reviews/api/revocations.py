from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from filings.api.base import FILING, FilingView
from filings.api.filings import FilingSerializer
from reviews.api.clock import StatedReasonSerializer
from reviews.history.undoing import undo_filing
from reviews.services.revocations import revoke


class Revoke(FilingView):
    @extend_schema(request=StatedReasonSerializer, responses=FilingSerializer)
    def post(self, request: Request, filing_id: int) -> Response:
        """Take the filing's approved rates out of force. For supervisors."""
        revoke(self.user, self.filing(), **self.validated(StatedReasonSerializer))
        return Response(FilingSerializer(self.filing()).data)


class UndoLoad(FilingView):
    @extend_schema(request=StatedReasonSerializer, responses=FilingSerializer)
    def post(self, request: Request, filing_id: int) -> Response:
        """Take back a filing that was loaded as history in error. For supervisors."""
        undo_filing(self.user, self.filing(), **self.validated(StatedReasonSerializer))
        return Response(FilingSerializer(self.filing()).data)


urlpatterns = [
    path(f"{FILING}revoke/", Revoke.as_view(), name="revoke"),
    path(f"{FILING}undo-load/", UndoLoad.as_view(), name="undo-load"),
]
