"""“On several hosts” of docs/deployment.md, word for word, on an empty PostgreSQL."""

import os
import re
import socket
import sys
import threading
from contextlib import ExitStack
from pathlib import Path

import pytest
import requests

from tests.support.files.folders import ROOT
from tests.support.processes import production
from tests.support.processes.pipeline import (
    ACTUARY,
    FILED_CHANGE,
    Pipeline,
    csrf_field,
    loopback_session,
    sample_files,
)
from tests.support.processes.servers import Postgres, Redis, free_port, postgres_programs, wait_for
from tests.support.processes.site import Site

MISSING = Postgres.missing or production.missing(
    "nginx", "pgbouncer", "minio", "redis-server", "openssl"
)
pytestmark = [pytest.mark.slow, pytest.mark.skipif(bool(MISSING), reason=MISSING)]

PAGE = (ROOT / "docs" / "deployment.md").read_text().partition("## On several hosts")[2]
STEPS = re.search(r"```sh\n(.*?)```", PAGE, re.S)[1].splitlines()
REACHES_REDIS = """
from ratedesk.startup import start_django
start_django()
from filings.jobs.broker import is_reachable
print(is_reachable())
"""


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("hosts")
    installed, proxy_port = folder / "installed", free_port()
    certificate = production.certificate(folder, "127.0.0.1")
    with ExitStack() as stack:
        postgres = stack.enter_context(Postgres())
        pooler = stack.enter_context(production.pgbouncer(postgres))
        redis = stack.enter_context(Redis(certificate))
        programs = (installed / "bin", Path(sys.executable).parent, postgres_programs(), os.defpath)
        site = Site(
            folder / "data",
            DATABASE_URL=f"postgres://ratedesk@127.0.0.1:{pooler}/ratedesk",
            REDIS_URL=f"{redis.url}?ssl_ca_certs={certificate[0]}",
            SECRET_KEY="only for tests " * 4,
            SITE_URL=f"http://127.0.0.1:{proxy_port}",
            TRUSTED_PROXIES="1",
            **stack.enter_context(production.minio(folder / "minio")),
            PGHOST="127.0.0.1",
            PGPORT=str(postgres.port),
            PGUSER="ratedesk",
            # The package is installed apart, on this environment's dependencies.
            PIP_TARGET=str(installed),
            PIP_NO_DEPS="1",
            PIP_NO_INDEX="1",
            PIP_NO_BUILD_ISOLATION="0",
            PYTHONPATH=str(installed),
            PATH=os.pathsep.join(map(str, programs)),
            WEB_CONCURRENCY="1",
        )
        stack.enter_context(site)
        site.environment["PORT"] = str(site.port)
        site.environment["GUNICORN_CMD_ARGS"] = f"--bind 127.0.0.1:{site.port}"
        site.proxy = stack.enter_context(production.nginx(site.port, proxy_port))
        site.redis = redis
        for step in STEPS:
            site.working_folder = ROOT if "source folder" in step else folder
            if "keep running" in step:
                site.spawn("sh", "-c", step)
            elif "once the site is ready" in step:
                wait_for(lambda step=step: not site.attempt("sh", "-c", step).returncode, "web")
            else:
                done = site.attempt("sh", "-c", step)
                assert done.returncode == 0, f"{step}\n{done.stderr}"
        site.first_link = re.search(r"http\S+", done.stdout)[0]
        yield site


def test_the_link_is_for_the_first_supervisor(site):
    page = loopback_session().get(site.first_link)
    assert site.first_link.startswith(site.proxy)
    assert (page.status_code, 'type="password"' in page.text) == (200, True)


def test_a_filing_is_analysed_and_backed_up_under_a_key(site):
    site.create_accounts()
    pipeline = Pipeline(site.proxy, site.accounts[ACTUARY]["token"])
    filing = pipeline.file(sample_files())
    assert pipeline.analysed(filing)["report"]["filed"]["average_rate_change"] == FILED_CHANGE
    site.environment["BACKUP_KEY"] = "a key for this test only"
    assert "4 documents" in site.run("backup", "secret.zip")
    assert b"manifest.json" not in (site.working_folder / "secret.zip").read_bytes()
    assert "is sound" in site.run("verify", "secret.zip")


def test_sign_in_limits_bind_though_each_connection_has_another_port(site):
    def attempt(number):
        with loopback_session() as browser:
            address = f"{site.proxy}/accounts/login/"
            browser.get(address)
            form = {"login": f"nobody-{number}", "password": "wrong"} | csrf_field(browser)
            answer = browser.post(address, form)
        return answer.status_code == 429 or "Too many" in answer.text

    refused = [attempt(number) for number in range(12)]
    assert (refused[0], refused[-1]) == (False, True)


def test_redis_is_refused_unless_its_certificate_is_trusted_and_its_own(site, tmp_path):
    def reaches(url):
        with Site(tmp_path, REDIS_URL=url) as other:
            return other.attempt(sys.executable, "-c", REACHES_REDIS).stdout.strip()

    assert reaches(site.environment["REDIS_URL"]) == "True"
    assert reaches(site.redis.url) == "False"
    anothers = production.certificate(tmp_path, "other.example")
    with Redis(anothers) as impostor:
        assert reaches(f"{impostor.url}?ssl_ca_certs={anothers[0]}") == "False"


def test_a_csv_cut_short_behind_nginx_does_not_look_whole(site):
    def relay_all_but_the_end():
        client = cutter.accept()[0]
        with client, socket.create_connection(("127.0.0.1", site.port)) as web:
            web.sendall(client.recv(65536))
            client.sendall(web.makefile("rb").read()[:-10])

    route = "/api/v1/rates/?format=csv"
    assert loopback_session().get(site.proxy + route).text.startswith("BusinessYear")
    with socket.create_server(("127.0.0.1", 0)) as cutter:
        threading.Thread(target=relay_all_but_the_end, daemon=True).start()
        with (
            production.nginx(cutter.getsockname()[1]) as proxy,
            pytest.raises(requests.exceptions.ChunkedEncodingError, match="IncompleteRead"),
        ):
            loopback_session().get(proxy + route)
