"""What the routes below a filing share."""

from typing import Any

from drf_spectacular.types import OpenApiTypes
from rest_framework.generics import GenericAPIView

from filings.api.authentication import user_of
from filings.models.filings import Filing, Submission
from filings.models.people import User
from filings.web.access import filing_for, submission_for

FILING = "filings/<int:filing_id>/"
SUBMISSION = f"{FILING}submissions/<int:number>/"
FILE = {(200, "application/octet-stream"): OpenApiTypes.BINARY}
"""A download, as `extend_schema` takes its `responses`."""


class FilingView(GenericAPIView[Any]):
    @property
    def user(self) -> User:
        return user_of(self.request)

    def filing(self) -> Filing:
        return filing_for(self.user, self.kwargs["filing_id"])

    def submission(self) -> Submission:
        return submission_for(self.user, self.kwargs["filing_id"], self.kwargs["number"])

    def validated(self, serializer: type[Any]) -> dict[str, Any]:
        form = serializer(data=self.request.data, context=self.get_serializer_context())
        form.is_valid(raise_exception=True)
        return dict(form.validated_data)
