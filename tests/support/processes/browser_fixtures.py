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


@pytest.fixture(scope="session")
def migrated_folder(tmp_path_factory):
    with Site(tmp_path_factory.mktemp("migrated")) as site:
        site.run("manage", "migrate")
    return site.folder


@pytest.fixture(scope="session")
def new_data_folder(tmp_path_factory, migrated_folder):
    """Migrated, and with the demo's accounts. Copying it saves each site several seconds."""
    folder = shutil.copytree(migrated_folder, tmp_path_factory.mktemp("new") / "data")
    with Site(folder) as site:
        site.create_accounts()
    return site.folder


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
