"""Releasing a market, for tests of what the public sees."""

from django.utils import timezone

from reviews.models.publication import Release
from tests.support.app import user


def release(year, market="individual", stage="final", at=None):
    """Makes public what has happened so far, so approve first. `at` schedules it instead."""
    now = timezone.now()
    return Release.objects.create(
        plan_year=year,
        market=market,
        stage=stage,
        at=at or now,
        ordered_at=now,
        ordered_by=user("supervisor", "supervisor"),
    )
