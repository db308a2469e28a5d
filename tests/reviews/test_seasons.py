import os

import pytest
from hypothesis import HealthCheck, Phase, seed, settings
from hypothesis.stateful import run_state_machine_as_test

from tests.support.application.seasons import Season

SEASONS = int(os.environ.get("RATEDESK_SEASONS", "2"))


@pytest.mark.slow
@pytest.mark.django_db
def test_every_page_and_route_stays_true_through_any_season():
    quick = settings(
        max_examples=SEASONS,
        stateful_step_count=25,
        deadline=None,
        database=None,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
    run_state_machine_as_test(seed(2024)(lambda: Season()), settings=quick)
