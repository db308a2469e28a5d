"""What is asked of a browser's session before any page is shown."""

import time
from collections.abc import Callable
from typing import Any

from allauth.mfa.utils import is_mfa_enabled
from django.conf import settings
from django.contrib import messages
from django.contrib.auth import logout
from django.contrib.auth.middleware import LoginRequiredMiddleware
from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.urls import reverse
from django.utils.cache import add_never_cache_headers
from django.utils.deprecation import MiddlewareMixin

from filings.models.people import User
from filings.models.sign_in import TwoFactorRole
from filings.web.refusals import go, referring_page

LAST_ACTIVE = "last_active"
_NOTED_EVERY = 60
_ON_THE_WAY_TO_TWO_FACTOR = {
    "mfa_activate_totp",
    "account_reauthenticate",
    "account_logout",
}


def _to_sign_in(request: HttpRequest) -> HttpResponse:
    # A redirect would put the sign-in page into a fragment, or lose what is being typed.
    if request.headers.get("HX-Request"):
        return HttpResponse(status=401)
    # Signing in ends with a GET, so a form's sender is led back to the page that holds it.
    came_from = referring_page(request) if request.method == "POST" else None
    return redirect_to_login(came_from or request.get_full_path())


class SignInRequired(LoginRequiredMiddleware):
    def handle_no_permission(self, request: HttpRequest, view_func: Callable[..., Any]) -> Any:
        return _to_sign_in(request)


class SessionGuard(MiddlewareMixin):
    """Ends idle sessions, and leads those who must use an authenticator app to set one up."""

    def process_view(
        self, request: HttpRequest, view: Callable[..., Any], *arguments: object
    ) -> HttpResponse | None:
        user = request.user
        if not isinstance(user, User):
            return None
        if self._was_idle(request):
            logout(request)
            if not request.headers.get("HX-Request"):
                minutes = settings.IDLE_MINUTES
                messages.info(request, f"You were signed out after {minutes} idle minutes.")
            return _to_sign_in(request) if getattr(view, "login_required", True) else None
        route = request.resolver_match.url_name if request.resolver_match else ""
        if (
            route not in _ON_THE_WAY_TO_TWO_FACTOR
            and TwoFactorRole.objects.filter(role=user.role).exists()
            and not is_mfa_enabled(user)
        ):
            return go(request, reverse("mfa_activate_totp"))
        return None

    def process_response(
        self, request: HttpRequest, response: HttpResponseBase
    ) -> HttpResponseBase:
        # Signing out must leave nothing confidential behind the Back button or in a proxy.
        if request.user.is_authenticated and "Cache-Control" not in response:
            add_never_cache_headers(response)
        return response

    def _was_idle(self, request: HttpRequest) -> bool:
        now = int(time.time())
        last = request.session.setdefault(LAST_ACTIVE, now)
        if now - last > settings.IDLE_MINUTES * 60:
            return True
        # A page that polls for progress is no sign that anyone is there.
        polls = request.method == "GET" and request.headers.get("HX-Request")
        if now - last >= _NOTED_EVERY and not polls:
            request.session[LAST_ACTIVE] = now
        return False
