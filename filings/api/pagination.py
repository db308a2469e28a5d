from typing import Any

from rest_framework import serializers
from rest_framework.exceptions import NotFound, ValidationError
from rest_framework.pagination import Cursor, CursorPagination
from rest_framework.request import Request
from rest_framework.response import Response

from filings.web.routes import LARGEST_ID

BAD_CURSOR = {"cursor": ["Follow `next` as it was given, or start again with no cursor."]}


class Pages(CursorPagination):
    """By id, so that rows added meanwhile move no other to another page."""

    ordering = "id"
    page_size = 100
    page_size_query_param = "page_size"
    max_page_size = 1000
    is_capped = False

    def get_page_size(self, request: Request) -> int:
        asked = request.query_params.get("page_size", self.page_size)
        try:
            size: int = serializers.IntegerField(min_value=1).run_validation(asked)
        except ValidationError as error:
            raise ValidationError({"page_size": error.detail}) from error
        self.is_capped = size > self.max_page_size
        return min(size, self.max_page_size)

    def notice(self) -> dict[str, str]:
        """Not a refusal, since clients that ask for more have always been served."""
        said = f"A page holds at most {self.max_page_size:,} results. Follow `next` for the rest."
        return {"notice": said} if self.is_capped else {}

    def get_paginated_response(self, data: Any) -> Response:
        response = super().get_paginated_response(data)
        response.data.update(self.notice())
        return response

    def get_paginated_response_schema(self, schema: dict[str, Any]) -> dict[str, Any]:
        page = super().get_paginated_response_schema(schema)
        described = "Only where `page_size` was over the limit."
        page["properties"]["notice"] = {"type": "string", "description": described}
        return page

    def decode_cursor(self, request: Request) -> Cursor | None:
        try:
            cursor = super().decode_cursor(request)
            # Ids are unique, so every cursor that we give out has a position.
            if cursor and not 0 <= int(cursor.position or "") <= LARGEST_ID:
                raise ValueError
        except (NotFound, ValueError) as error:
            raise ValidationError(BAD_CURSOR) from error
        return cursor

    def get_schema_operation_parameters(self, view: Any) -> list[Any]:
        cursor, size = super().get_schema_operation_parameters(view)
        cursor["description"] = "Comes with `next`."
        size["description"] = f"By default {self.page_size:,}, and at most {self.max_page_size:,}."
        size["schema"]["minimum"] = 1
        return [cursor, size]
