"""The filings that a person may see, with whose turn it is and how long is left."""

from typing import Any

import django_filters
from django.db import models
from django.db.models import Case, Exists, F, OuterRef, Q, QuerySet, Subquery, Value, When
from django.db.models.functions import Coalesce, Lower

from filings.models.filings import OPEN, Filing, Status
from filings.models.people import REVIEWERS, User
from ratecalc.templates.vocabulary import MARKET_NAMES
from reviews.models.reviews import TimeRequest
from reviews.models.rounds import ObjectionRound


class Turn(models.TextChoices):
    ISSUER = "issuer"
    REVIEWER = "reviewer"
    SUPERVISOR = "supervisor"
    DEPARTMENT = "department"
    """All that an issuer is told: that a recommendation has been made is not its to know."""


class Section(models.IntegerChoices):
    MINE = 0, "Assigned to you"
    OPEN = 1, "Open"
    CLOSED = 2, "Decided or withdrawn"


_OPEN = Q(status__in=OPEN)
_UNASSIGNED = ~Q(review__reviewer__is_active=True, review__reviewer__role__in=REVIEWERS)

SORTS: dict[str, F | Lower] = {
    "carrier": Lower("carrier__name"),
    "year": F("effective_date"),
    "status": F("status"),
    "turn": F("turn"),
    "reviewer": Lower("review__reviewer__username"),
    "change": F("rate_change"),
    "lives": F("lives"),
    "errors": F("open_errors"),
    "days": F("deemer_date"),
}


def queue(user: User) -> QuerySet[Filing]:
    """Their own first, then the other open ones, each by deemer date; then the closed ones."""
    errors = F("latest__analysis__errors")
    if user.reviews:
        errors = errors - Coalesce("review__dismissed_errors", 0)  # type: ignore[assignment]
    awaited = ObjectionRound.objects.open().filter(filing=OuterRef("pk"))
    filings: QuerySet[Filing] = (
        Filing.objects.visible_to(user)
        .select_related("carrier", "latest", "review__reviewer")
        .annotate(
            asks_for_time=Exists(
                TimeRequest.objects.pending().filter(round__filing=OuterRef("pk"))
            ),
            turn=_turn(user),
            rate_change=F("latest__analysis__average_rate_change"),
            lives=F("latest__analysis__lives"),
            open_errors=Case(When(_OPEN, then=errors), output_field=models.IntegerField()),
            deemer_date=Case(When(_OPEN, then="review__deemer_date")),
            answers_due=Subquery(awaited.values("due_date")[:1]),
            section=Case(
                When(_OPEN & Q(review__reviewer=user), then=Section.MINE.value),
                When(_OPEN | Q(status=Status.DRAFT), then=Section.OPEN.value),
                default=Section.CLOSED.value,
            ),
        )
        .order_by(
            "section",
            F("deemer_date").asc(nulls_last=True),
            Coalesce("review__received_on", "effective_date").desc(nulls_last=True),
            "id",
        )
    )
    return filings


def _turn(user: User) -> Case:
    issuer = When(status__in=(Status.DRAFT, Status.AWAITING_ISSUER), then=Value(Turn.ISSUER.value))
    if not user.reviews:
        return Case(issuer, When(_OPEN, then=Value(Turn.DEPARTMENT.value)))
    to_decide = Q(review__recommendation__isnull=False)
    return Case(
        When(status=Status.DRAFT, then=Value(Turn.REVIEWER.value)),
        issuer,
        When(_OPEN & (_UNASSIGNED | to_decide), then=Value(Turn.SUPERVISOR.value)),
        When(_OPEN, then=Value(Turn.REVIEWER.value)),
    )


def assignable() -> QuerySet[User]:
    return User.objects.filter(role__in=REVIEWERS, is_active=True).order_by("username")


class QueueFilter(django_filters.FilterSet):  # type: ignore[misc]
    """For `queue`. Give it the request, whose user is “me”."""

    issuer = django_filters.CharFilter(
        method="by_issuer", label="Issuer or SERFF number", max_length=200
    )
    status = django_filters.ChoiceFilter(
        method="by_status", choices=[("open", "Any open"), *Status.choices], empty_label="Any"
    )
    turn = django_filters.ChoiceFilter(choices=Turn.choices, label="Turn", empty_label="Anyone’s")
    reviewer = django_filters.CharFilter(
        method="by_reviewer", label="Reviewer", help_text="A username, “me” or “nobody”."
    )
    market = django_filters.ChoiceFilter(choices=list(MARKET_NAMES.items()), empty_label="Any")
    year = django_filters.NumberFilter(
        "effective_date", "year", label="Plan year", min_value=1, max_value=9998, decimal_places=0
    )
    sort = django_filters.ChoiceFilter(
        method="in_order", choices=[(sign + name,) * 2 for name in SORTS for sign in ("", "-")]
    )

    def by_issuer(self, filings: QuerySet[Any], name: str, text: str) -> QuerySet[Any]:
        named = Q(carrier__name__icontains=text) | Q(carrier__issuer_id=text)
        return filings.filter(named | Q(serff_number__icontains=text))

    def by_status(self, filings: QuerySet[Any], name: str, status: str) -> QuerySet[Any]:
        return filings.filter(_OPEN if status == "open" else Q(status=status))

    def by_reviewer(self, filings: QuerySet[Any], name: str, username: str) -> QuerySet[Any]:
        special = {"me": Q(review__reviewer=self.request.user), "nobody": _OPEN & _UNASSIGNED}
        return filings.filter(special.get(username, Q(review__reviewer__username=username)))

    def in_order(self, filings: QuerySet[Any], name: str, sort: str) -> QuerySet[Any]:
        column = SORTS[sort.lstrip("-")]
        direction = column.desc if sort.startswith("-") else column.asc
        return filings.order_by(direction(nulls_last=True), "-id")
