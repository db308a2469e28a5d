import fcntl
import os
import shutil
from contextlib import ExitStack

import pytest

from tests.support.processes.browser import CHROMIUM, chromium
from tests.support.processes.servers import Postgres, Redis
from tests.support.processes.site import Site


@pytest.fixture
def browser():
    # Not shared between tests: Django refuses queries while Playwright's event loop runs.
    if not CHROMIUM:
        pytest.skip("Chromium is not installed")
    with chromium() as browser:
        yield browser


def _made_once(tmp_path_factory, name, make):
    """A folder that the first of a run's processes makes, for all of them to copy."""
    base = tmp_path_factory.getbasetemp()
    folder = (base.parent if "PYTEST_XDIST_WORKER" in os.environ else base) / name
    with folder.with_suffix(".lock").open("a+") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        lock.seek(0)
        if not lock.read():
            shutil.rmtree(folder, ignore_errors=True)
            make(folder)
            lock.write("made")
    return folder


@pytest.fixture(scope="session")
def migrated_folder(tmp_path_factory):
    def make(folder):
        folder.mkdir()
        with Site(folder) as site:
            site.run("manage", "migrate")

    return _made_once(tmp_path_factory, "migrated", make)


@pytest.fixture(scope="session")
def new_data_folder(tmp_path_factory, migrated_folder):
    """Migrated, and with the demo's accounts. Copying it saves each site several seconds."""

    def make(folder):
        with Site(shutil.copytree(migrated_folder, folder)) as site:
            site.create_accounts()

    return _made_once(tmp_path_factory, "with-accounts", make)


@pytest.fixture
def site(request, tmp_path):
    """A running site with the demo's accounts and no filings.

    It is embedded, unless parametrized indirectly with "production".
    """
    with ExitStack() as stack:
        services = {}
        if getattr(request, "param", "embedded") == "production":
            if missing := Postgres.missing or Redis.missing:
                pytest.skip(missing)
            services["DATABASE_URL"] = stack.enter_context(Postgres()).url
            services["REDIS_URL"] = stack.enter_context(Redis()).url
        else:
            shutil.copytree(request.getfixturevalue("new_data_folder"), tmp_path / "data")
        site = stack.enter_context(Site(tmp_path / "data", **services))
        site.serve()
        if services:
            site.start("worker", "--concurrency", "1")
            site.create_accounts()
        yield site
        assert "Traceback" not in site.log, site.log


@pytest.fixture(scope="session")
def demo_site(tmp_path_factory):
    """The demo, started once. Tests only read from it."""
    with Site(tmp_path_factory.mktemp("demo")) as site:
        site.serve("--demo")
        yield site
