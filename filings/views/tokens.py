"""API tokens: one's own, and all of them for a supervisor."""

from typing import Any

from django import forms
from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import ExpressionWrapper, Q, QuerySet
from django.db.models.fields import BooleanField
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import path
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from filings.models.people import Role, User
from filings.models.request_counts import RequestCount
from filings.models.tokens import Scope, Token
from filings.services.tokens import LONGEST_DAYS, create_token, grantable, revoke_token
from filings.web.access import SignedIn, roles
from filings.web.navigation import menu
from filings.web.refusals import back, refusals_on

_LIVES = [(7, "7 days"), (30, "30 days"), (90, "90 days"), (LONGEST_DAYS, "A year")]


class TokenForm(forms.Form):
    user = forms.ModelChoiceField(
        User.objects.filter(role=Role.API_CLIENT, is_active=True).order_by("username"),
        label="API client",
        empty_label="Choose one",
    )
    name = forms.CharField(max_length=100, help_text="What will use it, such as “Nightly sync”.")
    scopes = forms.TypedMultipleChoiceField(
        label="It may",
        coerce=Scope,
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text="Any token may read published rates.",
    )
    days = forms.TypedChoiceField(label="Expires in", choices=_LIVES, coerce=int, initial=90)

    def __init__(self, request: SignedIn, *, for_clients: bool) -> None:
        super().__init__(request.POST if request.method == "POST" else None)
        actor = request.user
        scopes: Any = self.fields["scopes"]
        allowed = grantable(actor, Role.API_CLIENT if for_clients else actor.role)
        scopes.choices = [(scope.value, scope.label) for scope in allowed]
        if not allowed:
            del self.fields["scopes"]
        if not for_clients:
            del self.fields["user"]


@never_cache
def own_tokens(request: SignedIn) -> HttpResponse:
    return _page(request, request.user.tokens.all(), everyone=False)


@never_cache
@roles(Role.SUPERVISOR)
def all_tokens(request: SignedIn) -> HttpResponse:
    return _page(request, Token.objects.visible_to(request.user), everyone=True)


def _page(request: SignedIn, tokens: QuerySet[Token], *, everyone: bool) -> HttpResponse:
    form, secret = TokenForm(request, for_clients=everyone), ""
    if form.is_valid():
        # The secret goes straight into this answer. A redirect would have to store it.
        with refusals_on(form):
            asked = {"user": request.user, "scopes": [], **form.cleaned_data}
            secret = create_token(request.user, **asked)
    ended = Q(revoked_at__isnull=False) | Q(expires_at__lte=timezone.now())
    tokens = tokens.select_related("user").order_by(ExpressionWrapper(ended, BooleanField()), "-pk")
    page = Paginator(tokens, 50).get_page(request.GET.get("page"))
    counts = RequestCount.objects.in_bulk([token.client for token in page])
    context = {
        "everyone": everyone,
        "form": form,
        "secret": secret,
        "page": page,
        "tokens": [(token, counts.get(token.client)) for token in page],
    }
    return render(request, "api/tokens.html", context)


@require_POST
def revoke(request: SignedIn, token_id: int) -> HttpResponse:
    token = get_object_or_404(Token.objects.visible_to(request.user), pk=token_id)
    revoke_token(request.user, token)
    messages.success(request, f"The token “{token}” is revoked.")
    return back(request)


urlpatterns = [
    path("tokens/", own_tokens, name="tokens"),
    path("tokens/all/", all_tokens, name="all-tokens"),
    path("tokens/<int:token_id>/revoke/", revoke, name="revoke-token"),
]
menu("API tokens", "tokens", order=20, roles=tuple(Role), under="account")
menu("All API tokens", "all-tokens", order=22, roles=(Role.SUPERVISOR,), under="department")
