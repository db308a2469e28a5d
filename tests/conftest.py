import gc
import os

import pytest
from hypothesis import HealthCheck, settings

pytest_plugins = [
    "tests.support.application.app_fixtures",
    "tests.support.processes.browser_fixtures",
]

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=25,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")

# By default the collector walks every imported library many times a minute.
gc.set_threshold(50_000, 10, 10)


def pytest_collection_finish():
    gc.freeze()


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item, call):
    report = yield
    if report.skipped and os.environ.get("RATEDESK_NO_SKIPS"):
        report.outcome = "failed"
        report.longrepr = f"Nothing may be skipped in this run: {report.longrepr}"
    return report


def pytest_collection_modifyitems(config, items):
    """Tests marked `postgres` belong to the second pass of `make test`."""
    if not os.environ.get("RATEDESK_TEST_DATABASE_URL"):
        later = [item for item in items if item.get_closest_marker("postgres")]
        config.hook.pytest_deselected(items=later)
        items[:] = [item for item in items if not item.get_closest_marker("postgres")]
