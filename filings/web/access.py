"""Who is asking, and what they may see. Another carrier's row is a 404."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404

from filings.models.filings import Filing, Submission
from filings.models.people import Role, User
from filings.services.guards import require_role

View = Callable[..., HttpResponseBase]


class SignedIn(HttpRequest):
    """Every request, unless its view is marked `login_not_required`."""

    user: User


def roles(*allowed: Role) -> Callable[[View], View]:
    def restrict(view: View) -> View:
        @wraps(view)
        def restricted(request: SignedIn, *args: Any, **kwargs: Any) -> HttpResponseBase:
            require_role(request.user, *allowed)
            return view(request, *args, **kwargs)

        return restricted

    return restrict


def filing_for(user: User, filing_id: int) -> Filing:
    filings = Filing.objects.visible_to(user).select_related("carrier")
    return get_object_or_404(filings, pk=filing_id)


def submission_for(user: User, filing_id: int, number: int | str) -> Submission:
    submissions = Submission.objects.visible_to(user).select_related("filing__carrier", "analysis")
    return get_object_or_404(submissions, filing_id=filing_id, number=number)
