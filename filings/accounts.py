"""How allauth is to treat our accounts: there is no signing up, only being invited."""

import logging
from typing import Any
from urllib.parse import urlsplit

from allauth.account.adapter import DefaultAccountAdapter
from allauth.core.exceptions import ImmediateHttpResponse
from allauth.mfa.adapter import DefaultMFAAdapter
from allauth.mfa.utils import is_mfa_enabled
from allauth.socialaccount.adapter import DefaultSocialAccountAdapter
from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest
from django.shortcuts import redirect

from filings.models.people import User
from filings.models.sign_in import TwoFactorRole
from filings.web.clients import client_address

logger = logging.getLogger(__name__)


class AccountAdapter(DefaultAccountAdapter):  # type: ignore[misc]
    def is_open_for_signup(self, request: HttpRequest) -> bool:
        return False

    def get_client_ip(self, request: HttpRequest) -> str:
        return client_address(request)

    def _get_login_attempts_cache_key(self, request: HttpRequest, **credentials: str) -> str:
        # allauth adds the Host header, whose port a guesser could vary to start the count again.
        return credentials.get("username", credentials.get("email", "")).lower()

    def is_reauthentication_required(self, **options: Any) -> bool:
        # Someone who came by single sign-on has nothing to confirm with, and would be stuck.
        user = self.request.user
        return bool(user.has_usable_password() or is_mfa_enabled(user))

    def get_reset_password_from_key_url(self, key: str) -> str:
        path = urlsplit(super().get_reset_password_from_key_url(key)).path
        return f"{settings.SITE_URL}{path}"

    def send_mail(self, template_prefix: str, email: str, context: dict[str, Any]) -> None:
        try:
            super().send_mail(template_prefix, email, context)
        except OSError:
            # An error page would tell a stranger that the address has an account.
            logger.exception("Could not send %s", template_prefix)


class TwoFactorAdapter(DefaultMFAAdapter):  # type: ignore[misc]
    def can_delete_authenticator(self, authenticator: Any) -> bool:
        return not TwoFactorRole.objects.filter(role=authenticator.user.role).exists()


class SingleSignOnAdapter(DefaultSocialAccountAdapter):  # type: ignore[misc]
    def is_open_for_signup(self, request: HttpRequest, sociallogin: Any) -> bool:
        return False

    def pre_social_login(self, request: HttpRequest, sociallogin: Any) -> None:
        """Join the provider's identity to the invited account with the same, verified address."""
        if sociallogin.is_existing:
            return
        verified = [each.email.lower() for each in sociallogin.email_addresses if each.verified]
        user = User.objects.filter(email__in=verified, is_active=True).first()
        if user is None or (request.user.is_authenticated and request.user != user):
            messages.error(
                request,
                "No account here has an e-mail address that your provider vouches for. "
                "Ask the Department for an invitation.",
            )
            raise ImmediateHttpResponse(redirect("account_login"))
        sociallogin.connect(request, user)
