"""Releasing a plan year's market, for all its issuers at one moment."""

from datetime import datetime

from django.db import transaction
from django.utils import timezone

from filings.errors import Refused
from filings.models.events import Audience, EventKind
from filings.models.filings import Filing, Status
from filings.models.people import Role, User
from filings.services.events import record
from filings.services.guards import lock_all, require_role
from ratecalc.core.wording import counted
from reviews.dates import long_moment
from reviews.models.publication import Release, ReleaseQuerySet, Stage
from reviews.services.notifications import actuaries, notify


@transaction.atomic
def order_release(
    user: User,
    plan_year: int,
    market: str,
    stage: Stage,
    at: datetime | None = None,
    *,
    despite_undecided: bool = False,
) -> Release:
    """Now, unless `at` is given."""
    require_role(user, Role.SUPERVISOR)
    filings = _lock_market(plan_year, market)
    now = timezone.now()
    if not filings:
        raise Refused("Nothing has been filed in that market and year.")
    if at and at <= now:
        raise Refused("That time has passed. Choose a later one, or release now.")
    others = _standing(plan_year, market)
    if others.scheduled().filter(stage=stage).exists():
        raise Refused(f"A release of {stage.label.lower()} is scheduled. Cancel it first.")
    if stage == Stage.FINAL:
        if not others.filter(stage=Stage.PROPOSED, at__lte=at or now).exists():
            raise Refused("Release the proposed rates first.")
        if (undecided := sum(filing.is_open for filing in filings)) and not despite_undecided:
            raise Refused(
                f"No decision has been made on {counted(undecided, 'filing')}. Decide first, "
                "or confirm that the release should go ahead without."
            )
    release = Release.objects.create(
        plan_year=plan_year,
        market=market,
        stage=stage,
        at=at or now,
        ordered_by=user,
        ordered_at=now,
    )
    news = f"will be released on {long_moment(at)}" if at else "have been released"
    _announce(user, release, filings, EventKind.RELEASE_ORDERED, f"{release} {news}")
    return release


@transaction.atomic
def cancel_release(user: User, release: Release) -> None:
    require_role(user, Role.SUPERVISOR)
    filings = _lock_market(release.plan_year, release.market)
    release.refresh_from_db()
    now = timezone.now()
    if release.cancelled_at:
        raise Refused("That release has been cancelled already.")
    if release.at <= now:
        raise Refused("That release has taken effect, and cannot be cancelled.")
    rest = _standing(release.plan_year, release.market).exclude(pk=release.pk)
    if (first := rest.first()) and first.stage == Stage.FINAL:
        raise Refused("Proposed rates come first, so cancel the release of final rates first.")
    release.cancelled_at = now
    release.save(update_fields=["cancelled_at"])
    text = f"{release} will no longer be released on {long_moment(release.at)}"
    _announce(user, release, filings, EventKind.RELEASE_CANCELLED, text)


def _standing(plan_year: int, market: str) -> ReleaseQuerySet:
    return Release.objects.standing().filter(plan_year=plan_year, market=market)


def _lock_market(plan_year: int, market: str) -> list[Filing]:
    """So that a submission or decision under way falls wholly before the release, or after."""
    filings = Filing.objects.filter(effective_date__year=plan_year, market=market)
    return lock_all(filings.exclude(status=Status.DRAFT))


def _announce(
    user: User, release: Release, filings: list[Filing], kind: EventKind, text: str
) -> None:
    record(None, user, kind, text, audience=Audience.DEPARTMENT, release=release.pk)
    for filing in filings:
        if filing.latest and filing.status != Status.WITHDRAWN:
            record(filing, user, kind, text, release=release.pk)
            notify(actuaries(filing), filing, f"{text}.", filing.latest.url("public"))
