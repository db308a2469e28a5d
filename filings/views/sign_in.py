"""Accepting an invitation, and those of allauth's pages that we use."""

from typing import Any

from allauth.account import urls as account_urls
from allauth.socialaccount import views as social_views
from allauth.socialaccount.providers.openid_connect import views as oidc
from django import forms
from django.contrib import messages
from django.contrib.auth import logout
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.password_validation import validate_password
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import include, path
from django.views.decorators.cache import never_cache

from filings.models.people import Role, User
from filings.services.invitations import accept, invitation_for
from filings.web.navigation import menu


def _password_field(label: str, help_text: str = "") -> forms.CharField:
    widget = forms.PasswordInput({"autocomplete": "new-password"})
    return forms.CharField(label=label, help_text=help_text, strip=False, widget=widget)


class AcceptForm(forms.ModelForm[User]):
    email = forms.EmailField(label="E-mail address", max_length=150)
    chosen = _password_field("Password", "At least 12 characters, and not a common one.")
    again = _password_field("Password again")

    class Meta:
        model = User
        fields = ["first_name", "last_name", "email"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["email"].disabled = self.instance.pk is not None

    def clean_email(self) -> str:
        email: str = self.cleaned_data["email"].lower()
        if User.objects.filter(email__iexact=email).exclude(pk=self.instance.pk).exists():
            raise forms.ValidationError("That address has an account already.")
        self.instance.username = self.instance.username or email
        return email

    def clean_chosen(self) -> str:
        chosen: str = self.cleaned_data["chosen"]
        validate_password(chosen, self.instance)
        return chosen

    def clean_again(self) -> None:
        if self.cleaned_data["again"] != self.data.get("chosen"):
            raise forms.ValidationError("The two passwords differ.")


@login_not_required
@never_cache
def invitation(request: HttpRequest) -> HttpResponse:
    found = invitation_for(request.GET.get("key", ""))
    if found is None:
        return render(request, "people/link_expired.html", status=404)
    form = AcceptForm(request.POST or None, instance=found.user)
    if form.is_valid():
        user = accept(found, form.instance, form.cleaned_data["chosen"])
        logout(request)
        messages.success(request, f"Your account is ready. Sign in as {user.username}.")
        return redirect("account_login")
    return render(request, "people/accept.html", {"form": form, "person": found.user})


# Not signing up, nor changing one's address: a supervisor invited that address.
_ACCOUNT_PAGES = {
    "account_login",
    "account_logout",
    "account_inactive",
    "account_reauthenticate",
    "account_change_password",
    "account_set_password",
    "account_reset_password",
    "account_reset_password_done",
    "account_reset_password_from_key",
    "account_reset_password_from_key_done",
}
_accounts = [
    *(route for route in account_urls.urlpatterns if route.name in _ACCOUNT_PAGES),
    path("2fa/", include("allauth.mfa.urls")),
    # Not the provider's sign-out, which needs a part of allauth that is not installed.
    path("oidc/<provider_id>/login/", oidc.login, name="openid_connect_login"),
    path("oidc/<provider_id>/login/callback/", oidc.callback, name="openid_connect_callback"),
    path("sso/cancelled/", social_views.login_cancelled, name="socialaccount_login_cancelled"),
    path("invitation/", invitation, name="invitation"),
]

menu("Password", "account_change_password", order=10, roles=tuple(Role), under="account")
menu("Two-factor sign-in", "mfa_index", order=11, roles=tuple(Role), under="account")
urlpatterns = [path("accounts/", include(_accounts))]
