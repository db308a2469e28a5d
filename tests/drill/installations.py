"""What the drill runs against. Every process here is one that it started."""

import os
import sqlite3
from contextlib import ExitStack, closing
from typing import NamedTuple

import psycopg

from tests.drill.kinds import JOBS
from tests.support.processes.servers import Postgres, Redis
from tests.support.processes.site import Site


class Job(NamedTuple):
    id: int
    filing: int | None
    status: str
    attempts: int
    worker: str
    failure: str
    task: str
    kind: str
    is_midway: bool

    @property
    def pid(self):
        return int(self.worker.rpartition(":")[2])


class Installation(ExitStack):
    def __init__(self, disk, logs, stale_seconds):
        super().__init__()
        self.disk, self.stale_seconds = disk, stale_seconds
        self._log_file = logs / f"{self.name}.log"

    def __enter__(self):
        try:
            self.start()
        except BaseException:
            self.close()
            raise
        return self

    def open_site(self, **services):
        folder = self.disk / self.name
        settings = {"TMPDIR": str(self.disk), "JOB_STALE_SECONDS": str(self.stale_seconds)}
        self.site = self.enter_context(Site(folder, LOG_LEVEL="INFO", **settings, **services))
        self.site.log_file = self._log_file

    def jobs(self, where="true"):
        rows = self.query(f"SELECT * FROM ({JOBS}) jobs WHERE {where} ORDER BY id")
        return [Job(*row) for row in rows]

    def now(self, job):
        return self.jobs(f"task = '{job.task}' AND id = {job.id}")[0]

    def pending(self):
        return self.jobs("status IN ('queued', 'running')")

    def process_of(self, job):
        """The process that we started and that is doing this job; None if it has died."""
        try:
            group = os.getpgid(job.pid)
        except ProcessLookupError:
            return None
        return next((p for p in self.site.processes if p.pid == group and p.poll() is None), None)


class Production(Installation):
    name = "production"

    def start(self):
        self.postgres, self.redis = self.enter_context(Postgres()), self.enter_context(Redis())
        self.open_site(DATABASE_URL=self.postgres.url, REDIS_URL=self.redis.url)
        self._connection = None
        self.callback(lambda: self._connection and self._connection.close())
        self.site.run("manage", "migrate")
        self.web, self.beat = self.site.gunicorn(), self.site.start("beat")
        for _ in range(2):
            self.start_worker()
        self.site.create_accounts()
        self.site.await_ready(self.web)

    def workers(self):
        return [p for p in self.site.processes if "worker" in p.args and p.poll() is None]

    def start_worker(self):
        self.site.start("worker", "--concurrency", "1")

    def restart_web(self):
        self.site.kill(self.web)
        self.web = self.site.await_ready(self.site.gunicorn())

    def restart_postgres(self, mode, meanwhile):
        self.postgres.stop(mode)
        meanwhile()
        self.postgres.start()
        self._connection = self._connection and self._connection.close()

    def query(self, sql):
        self._connection = self._connection or psycopg.connect(self.postgres.url, autocommit=True)
        cursor = self._connection.execute(sql)
        return cursor.fetchall() if cursor.description else []


class Embedded(Installation):
    name = "embedded"

    def start(self):
        self.open_site()
        self.web = self.site.serve()
        self.site.create_accounts()
        connection = sqlite3.connect(
            self.site.folder / "ratedesk.sqlite3", 30, isolation_level=None
        )
        self._connection = self.enter_context(closing(connection))

    def workers(self):
        return [self.web]

    def restart_web(self):
        """Does not wait: the worker may take a job before the first request is served."""
        self.site.kill(self.web)
        self.web = self.site.start("serve", "--port", str(self.site.port))

    def query(self, sql):
        return self._connection.execute(sql).fetchall()
