"""Releasing a plan year's market, for all its issuers at one moment."""

from datetime import datetime
from typing import Any

from django.db import transaction
from django.dispatch import receiver
from django.utils import timezone

from filings.errors import Refused
from filings.fingerprints import require_unchanged
from filings.models.events import Audience, Event, EventKind
from filings.models.filings import Filing, Status
from filings.models.people import Role, User
from filings.services.events import event_recorded, record
from filings.services.guards import lock_all, require_role
from ratecalc.core.wording import counted
from reviews.dates import long_moment
from reviews.models.approved_rates import RateChange
from reviews.models.publication import Release, ReleaseQuerySet, Stage
from reviews.public.holds import carriers_to_hold
from reviews.public.pending import pending, shown_before_release
from reviews.services.notifications import actuaries, notify

_TURNS = (
    EventKind.REOPENED,
    EventKind.APPROVED,
    EventKind.DISAPPROVED,
    EventKind.WITHDRAWN,
    EventKind.RATES_REVOKED,
)


@transaction.atomic
def order_release(
    user: User,
    plan_year: int,
    market: str,
    stage: Stage,
    at: datetime | None = None,
    *,
    despite_undecided: bool = False,
    fingerprint: str | None = None,
) -> Release:
    """Now, unless `at` is given. An order that repeats the last one returns that release."""
    require_role(user, Role.SUPERVISOR)
    filings = _lock_market(plan_year, market)
    now = timezone.now()
    if not filings:
        raise Refused("Nothing has been filed in that market and year.")
    if at and at <= now:
        raise Refused("That time has passed. Choose a later one, or release now.")
    others = _standing(plan_year, market)
    if same := others.filter(stage=stage, at=at).first() if at else _repeated(others, stage):
        return same
    if fingerprint is not None:
        require_unchanged(fingerprint, shown_before_release(pending(plan_year, market)))
    if others.scheduled().filter(stage=stage).exists():
        raise Refused(f"A release of {stage.label.lower()} is scheduled. Cancel it first.")
    if stage == Stage.FINAL:
        proposed = others.filter(stage=Stage.PROPOSED, at__lte=at or now)
        if not (proposed.exists() or is_history_only(plan_year, market)):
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
        held=carriers_to_hold(plan_year, market) if stage == Stage.FINAL else [],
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
    first = rest.first()
    if first and first.stage == Stage.FINAL and first.is_scheduled:
        raise Refused("Proposed rates come first, so cancel the release of final rates first.")
    release.cancelled_at = now
    release.save(update_fields=["cancelled_at"])
    text = f"{release} will no longer be released on {long_moment(release.at)}"
    _announce(user, release, filings, EventKind.RELEASE_CANCELLED, text)


def is_history_only(plan_year: int, market: str) -> bool:
    """Nothing was proposed here, so final rates are all that there is to release."""
    filings = Filing.objects.filter(effective_date__year=plan_year, market=market)
    return not filings.exclude(status=Status.DRAFT).exclude(events__kind=EventKind.HISTORY_LOADED)


@receiver(event_recorded)
def _look_again(event: Event, **signal: Any) -> None:
    """Keeps a scheduled release's holds true, so that it still needs no job when it falls due."""
    filing = event.filing
    if event.kind not in _TURNS or filing is None or filing.plan_year is None:
        return
    coming = _standing(filing.plan_year, filing.market).scheduled().filter(stage=Stage.FINAL)
    for release in coming.select_for_update():
        before, release.held = release.held, carriers_to_hold(release.plan_year, release.market)
        release.save(update_fields=["held"])
        if filing.carrier_id in set(release.held) - set(before):
            text = f"The release on {long_moment(release.at)} holds back this filing's approval"
            record(filing, None, EventKind.HELD_BACK, text, audience=Audience.DEPARTMENT)


def _repeated(releases: ReleaseQuerySet, stage: Stage) -> Release | None:
    """The last release, if another like it would now publish nothing."""
    last = releases.in_effect().last()
    if last is None or last.stage != stage:
        return None
    if any(row.waiting for row in pending(last.plan_year, last.market, stage)):
        return None
    # The year before's small-group rates may run into this one.
    changes = RateChange.objects.filter(market=last.market, effective_date__year=last.plan_year)
    return None if stage == Stage.FINAL and changes.filter(approved_at__gt=last.at) else last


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
