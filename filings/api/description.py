"""What the OpenAPI schema says of every route alike."""

from typing import Any

from drf_spectacular.openapi import AutoSchema
from rest_framework.permissions import AllowAny

_ERROR = {"application/json": {"schema": {"$ref": "#/components/schemas/Error"}}}
_FAILURES = {
    "400": "A parameter or field is unknown or wrong. The answer names it.",
    "401": "The token is missing, unknown, expired or revoked.",
    "403": "The token lacks the scope, or its account the role.",
    "404": "There is no such thing, or it is another carrier's.",
    "409": "The filing's state does not allow this now. `detail` says why.",
    "415": "The body is not of a type that this route takes.",
    "429": "Too many requests.",
}
_RETRY_AFTER = {"description": "Seconds to wait.", "required": True, "schema": {"type": "integer"}}


class Operation(AutoSchema):
    def get_tags(self) -> list[str]:
        """Routes are grouped as their modules are."""
        return [type(self.view).__module__.rpartition(".")[2].replace("_", " ")]

    def get_operation(self, *args: Any, **kwargs: Any) -> dict[str, Any] | None:
        operation = super().get_operation(*args, **kwargs)
        if operation is None:
            return None
        impossible = {"403", "404", "409"} if AllowAny in self.view.permission_classes else set()
        if "requestBody" not in operation:
            impossible.add("415")
        responses = operation["responses"]
        for status, description in _FAILURES.items():
            if status not in impossible:
                responses.setdefault(status, {"description": description, "content": _ERROR})
        responses["429"]["headers"] = {"Retry-After": _RETRY_AFTER}
        return operation
