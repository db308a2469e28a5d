from typing import Any

from drf_spectacular.extensions import OpenApiAuthenticationExtension
from rest_framework.authentication import BaseAuthentication, get_authorization_header
from rest_framework.exceptions import AuthenticationFailed
from rest_framework.permissions import BasePermission
from rest_framework.request import Request

from filings.models.people import User
from filings.models.tokens import Scope, Token, usable_token


class BearerAuthentication(BaseAuthentication):
    def authenticate(self, request: Request) -> tuple[User, Token] | None:
        header = get_authorization_header(request).decode("latin-1")
        if not header:
            return None
        scheme, _, secret = header.partition(" ")
        token = usable_token(secret.strip())
        if scheme.lower() != "bearer" or token is None:
            raise AuthenticationFailed("The token is unknown, expired or revoked.")
        return token.user, token

    def authenticate_header(self, request: Request) -> str:
        return "Bearer"


class BearerScheme(OpenApiAuthenticationExtension):  # type: ignore[no-untyped-call]
    target_class = BearerAuthentication
    name = "token"

    def get_security_definition(self, auto_schema: Any) -> dict[str, str]:
        return {"type": "http", "scheme": "bearer"}


def has_scope(request: Request, scope: Scope) -> bool:
    return isinstance(request.auth, Token) and scope in request.auth.scopes


def user_of(request: Request) -> User:
    """For views that MayWorkOnFilings guards, as it does by default."""
    assert isinstance(request.user, User)
    return request.user


class MayWorkOnFilings(BasePermission):
    message = f"The token lacks the scope “{Scope.FILINGS}”."

    def has_permission(self, request: Request, view: object) -> bool:
        return has_scope(request, Scope.FILINGS)
