import gc
import os

import pytest
from hypothesis import HealthCheck, settings

pytest_plugins = [
    "tests.support.application.app_fixtures",
    "tests.support.processes.browser_fixtures",
]

SLOW = (
    "access/",
    "browser/",
    "ratedesk/test_api_docs.py",
    "ratedesk/test_demo_market.py",
    "ratedesk/test_deployment.py",
    "ratedesk/test_drill.py",
    "ratedesk/test_speed.py",
    "releases/test_stored.py",
    "reviews/test_api_schema.py",
)
"""Left to `make test-slow`, with whatever is marked `slow`."""
LONGEST = (
    "access",
    "browser/test_accessibility.py",
    "ratedesk/test_deployment.py",
    "ratedesk/test_drill.py",
    "browser/test_rounds.py",
    "reviews/test_api_schema.py",
    "ratedesk/test_speed.py",
    "ratedesk/test_several_hosts.py",
    "browser/",
)
"""Begun first, so that no process is left to finish one alone."""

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


def _turn(item):
    begins = [item.nodeid.startswith(f"tests/{path}") for path in LONGEST]
    return [*begins, True].index(True)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(config, items):
    """Tests marked `postgres` belong to the pass on PostgreSQL."""
    for item in items:
        path = item.nodeid.partition("::")[0].removeprefix("tests/")
        if path.startswith(SLOW):
            item.add_marker("slow")
        # A file's tests share fixtures. So do all of `access`, and all that read the demo.
        group = "demo" if "demo_site" in item.fixturenames else path
        item.add_marker(pytest.mark.xdist_group("access" if path.startswith("access/") else group))
    items.sort(key=_turn)
    if not os.environ.get("RATEDESK_TEST_DATABASE_URL"):
        later = [item for item in items if item.get_closest_marker("postgres")]
        config.hook.pytest_deselected(items=later)
        items[:] = [item for item in items if not item.get_closest_marker("postgres")]
