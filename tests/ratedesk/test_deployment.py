"""The wheel, as an operator would use it: the demo on SQLite, then moved to several hosts.

The tests share their servers, since each takes seconds to start.
"""

import json
import os
import re
import shlex
import shutil
import sqlite3
import subprocess
import sys
import zipfile
from contextlib import closing
from datetime import datetime
from pathlib import Path

import psycopg
import pytest
import yaml

from tests.support.files.folders import ROOT
from tests.support.processes.pipeline import (
    ACTUARY,
    FILED_CHANGE,
    Pipeline,
    loopback_session,
    sample_files,
    signed_in,
)
from tests.support.processes.servers import S3, Postgres, Redis, wait_for
from tests.support.processes.site import Site

COMPOSE = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]
SHIPPED = ("ratecalc", "filings", "reviews", "ratedesk", "templates", "static", "samples")
SECRETS = {"SECRET_KEY": "only for tests " * 4, "POSTGRES_PASSWORD": "unused"}

WRITE_DURING_A_SNAPSHOT = """
from concurrent.futures import ThreadPoolExecutor
from filings.models.people import Carrier
from ratedesk.backup.rows import snapshot
with snapshot():
    before = Carrier.objects.count()
    ThreadPoolExecutor().submit(Carrier.objects.create, issuer_id="99999").result(20)
    during = Carrier.objects.count()
print(during - before, Carrier.objects.count() - before)
Carrier.objects.filter(issuer_id="99999").delete()
"""


def python(*arguments):
    done = subprocess.run([sys.executable, "-m", *arguments], cwd=ROOT, capture_output=True)
    assert done.returncode == 0, done.stdout + done.stderr


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("deployment")


@pytest.fixture(scope="module")
def wheel(folder):
    python("hatchling", "build", "--target", "wheel", "--directory", folder)
    return next(folder.glob("*.whl"))


@pytest.fixture(scope="module")
def host(folder, wheel):
    """Makes a site that runs the installed wheel, on this environment's dependencies."""
    installed = folder / "installed"
    python("pip", "install", "--no-deps", "--no-index", "--target", installed, wheel)
    path = os.pathsep.join([f"{installed}/bin", str(Path(sys.executable).parent), os.defpath])

    def make(name, **environment):
        site = Site(folder / name, PYTHONPATH=str(installed), PATH=path, **environment)
        site.program, site.working_folder = ("ratedesk",), folder
        return site

    return make


@pytest.fixture(scope="module")
def demo(host):
    with host("demo") as site:
        site.serve("--demo")
        yield site


@pytest.fixture(scope="module")
def original(demo, host):
    """The demo's data, held still: its own worker goes on marking mail as sent."""
    site = host("original")
    shutil.copytree(demo.folder / "documents", site.folder / "documents")
    with database_of(demo) as source, database_of(site) as copy:
        source.backup(copy)
        # As if of an earlier release, which had one migration fewer.
        copy.executescript(
            "DROP TABLE django_session; DELETE FROM django_migrations WHERE app = 'sessions'"
        )
    return site


@pytest.fixture(scope="module")
def backup(original, folder):
    original.run("backup", "sqlite.zip")
    return folder / "sqlite.zip"


@pytest.fixture(scope="module")
def shared(host, backup, folder):
    """The settings of several hosts, over servers that the demo has been moved to."""
    if missing := Postgres.missing or Redis.missing:
        pytest.skip(missing)
    with Postgres() as postgres, Redis() as redis, S3() as s3:
        settings = {"DATABASE_URL": postgres.url, "REDIS_URL": redis.url} | s3.environment | SECRETS
        mover = host("mover", **settings)
        mover.run("restore", backup)
        mover.run("backup", "postgres.zip")
        yield settings | {"PGPORT": str(postgres.port)}


def database_of(site):
    return closing(sqlite3.connect(site.folder / "ratedesk.sqlite3"))


def tables_of(site):
    """Straight from SQLite. Times and JSON are parsed, since each has several spellings."""

    def parsed(value):
        if re.fullmatch(r"[\d-]{10} [\d:.]{8,}", str(value)):
            return datetime.fromisoformat(value)
        return json.loads(value) if re.fullmatch(r'\[.*\]|\{".*\}', str(value)) else value

    def rows(table):
        found = database.execute(f"SELECT * FROM {table} ORDER BY 1")
        return [list(map(parsed, row)) for row in found]

    with database_of(site) as database:
        names = {name for (name,) in database.execute("SELECT tbl_name FROM sqlite_master")}
        names -= {"django_migrations", "sqlite_sequence", "ratedesk_cache"}
        # How the search index lies on disk depends on the order of writing. Its answers do not.
        found = database.execute("SELECT rowid FROM document_text('rat ate')").fetchall()
        assert found
        tables = (name for name in names if not name.startswith("document_text"))
        return {name: rows(name) for name in tables} | {"search index": found}


def documents_of(site):
    return {path.name: path.read_bytes() for path in site.folder.glob("documents/*/*")}


def test_the_wheel_holds_every_file_of_the_product(wheel):
    packed = {name.removeprefix("ratedesk/assets/") for name in zipfile.ZipFile(wheel).namelist()}
    files = (path for top in SHIPPED for path in (ROOT / top).rglob("*") if path.is_file())
    wanted = {path.relative_to(ROOT).as_posix() for path in files if path.suffix != ".pyc"}
    assert wanted - packed == set()


def test_the_installed_demo_runs_from_another_folder(demo):
    browser = signed_in(demo.url, demo.accounts["reviewer"])
    page = browser.get(demo.url).text
    assets = re.findall(r'"(/static/[^"]+)"', page)
    assert "Keystone Health Plan Central" in page
    assert "/static/css/ratedesk.css" in assets
    assert {browser.get(demo.url + asset).status_code for asset in assets} == {200}
    rate = demo.get("rates/?issuer=62560", "api-client")["results"][0]
    assert rate["non_tobacco"][rate["ages"].index("21")] == "230.73"


def test_a_move_to_postgres_and_back_changes_nothing(original, shared, host):
    before = tables_of(original)
    with psycopg.connect(shared["DATABASE_URL"]) as postgres:
        for table in ("filings_document", "filings_finding", "filings_user_carriers"):
            (count,) = postgres.execute(f"SELECT count(*) FROM {table}").fetchone()
            assert count >= len(before[table]) > 0
    returned = host("returned")
    returned.run("restore", "postgres.zip")
    after = tables_of(returned)
    assert len(after["reviews_restoration"]) == 2
    assert after | {"reviews_restoration": []} == before | {"django_session": []}
    assert documents_of(returned) == documents_of(original) != {}


def test_a_backup_sees_one_moment_and_holds_no_writer_up(demo, shared, host):
    for site in (demo, host("snapshot", **shared)):
        shown = site.run("manage", "shell", "--no-imports", "-c", WRITE_DURING_A_SNAPSHOT)
        assert shown.split() == ["0", "1"]


def test_damage_is_found_and_mended_from_a_backup(original, backup):
    sound = documents_of(original)
    rotten, lost = sorted(original.folder.glob("documents/*/*"))[:2]
    rotten.write_bytes(b"rot")
    lost.unlink()
    found = original.attempt("ratedesk", "verify")
    assert found.returncode == 1
    assert f"{rotten.name} is damaged" in found.stderr
    assert f"{lost.name} is missing" in found.stderr
    assert "put back: 2" in original.run("restore", "--documents-only", backup)
    assert documents_of(original) == sound


def test_a_restore_overwrites_nothing(original, backup):
    refused = original.attempt("ratedesk", "restore", backup)
    assert (refused.returncode, "in use" in refused.stderr) == (2, True)


def test_a_backup_is_private_and_a_flipped_bit_in_it_is_found(original, backup, folder):
    assert backup.stat().st_mode & 0o077 == 0
    data = bytearray(backup.read_bytes())
    data[data.index(sample_files()["cover-letter.pdf"])] ^= 1
    (folder / "flipped.zip").write_bytes(data)
    found = original.attempt("ratedesk", "verify", "flipped.zip")
    assert (found.returncode, "damaged" in found.stderr) == (2, True)


def test_the_compose_file_is_valid_and_has_no_default_secret():
    python("check_jsonschema", "--builtin-schema", "vendor.compose-spec", "docker-compose.yml")
    assert all("healthcheck" in service for service in COMPOSE.values())
    text = (ROOT / "docker-compose.yml").read_text()
    assert set(re.findall(r"\$\{(\w+):\?", text)) == {*SECRETS, "SITE_URL"}
    assert text.count("${") == len(re.findall(r"\$\{\w+:\?", text))


def test_composes_commands_and_a_second_host_share_the_work(host, shared, demo):
    def is_healthy(service):
        command = COMPOSE[service]["healthcheck"]["test"][1:]
        if service == "redis":  # ours is on a port of its own
            command.insert(1, f"-u {shared['REDIS_URL']}")
        return first.attempt(*shlex.split(" ".join(command))).returncode == 0

    def start(service):
        return first.spawn(*shlex.split(COMPOSE[service]["command"]))

    behind_a_proxy = {"SITE_URL": "https://rates.example", "TRUSTED_PROXIES": "1"}
    with host("first", **shared, **behind_a_proxy) as first, host("second", **shared) as second:
        # Only addresses differ from the containers'.
        first.environment["PORT"] = str(first.port)
        first.environment["GUNICORN_CMD_ARGS"] = f"--bind 127.0.0.1:{first.port}"
        assert not any(map(is_healthy, ("web", "worker", "beat")))
        web, second_web = start("web"), second.gunicorn()
        first.await_ready(web)
        second.await_ready(second_web)
        worker, _ = start("worker"), start("beat")
        for service in COMPOSE:
            wait_for(lambda service=service: is_healthy(service), service, every=1)
        plain = loopback_session().get(first.url, allow_redirects=False)
        assert plain.headers["Location"].startswith("https://")

        token = demo.accounts[ACTUARY]["token"]
        one = Pipeline(first.url, token, **{"X-Forwarded-Proto": "https"})
        other = Pipeline(second.url, token, **{"X-Request-ID": "from-the-second-host"})
        filing = other.file(sample_files() | {"note.txt": b"to the second"})
        assert one.analysed(filing)["report"]["filed"]["average_rate_change"] == FILED_CHANGE
        assert '"from-the-second-host", "message": "Analysis finished"' in first.log

        first.kill(worker)
        second.start("worker", "--concurrency", "1")
        filing = one.file({"note.txt": b"to the first"})
        assert other.analysed(filing)["job"]["status"] == "done"
        browser = signed_in(second.url, demo.accounts[ACTUARY])
        page = browser.get(f"{second.url}/filings/{filing}/1/documents/").text
        link = re.search(r'href="([^"]+/download/)"', page)[1]
        assert browser.get(second.url + link).content == b"to the first"
        assert documents_of(first) == documents_of(second) == {}
        assert "Traceback" not in first.log + second.log
