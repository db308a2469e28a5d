"""Ratedesk as real processes, for tests that drive it from outside."""

import json
import os
import signal
import subprocess
import sys
import urllib.request
from contextlib import suppress

from tests.support.files.folders import ROOT
from tests.support.processes.servers import free_port, wait_for

_ACCOUNTS = "from ratedesk.demo import accounts; accounts.create()"


class Site:
    """A data folder, and the processes started on it. They end with the `with` block."""

    def __init__(self, folder, **environment):
        self.folder, self.port = folder, free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self.environment = os.environ | {
            "DJANGO_SETTINGS_MODULE": "ratedesk.settings",
            "RATEDESK_DATA": str(folder),
            # Never the developer's own servers.
            **dict.fromkeys(("DATABASE_URL", "REDIS_URL", "S3_BUCKET", "EMAIL_URL"), ""),
            "SITE_URL": self.url,
            "PYTHONDONTWRITEBYTECODE": "",  # so that the next process starts sooner
            "RATEDESK_DEMO_MARKET": "off",
            **environment,
        }
        self.processes = []
        self.log_file = folder / "log"
        self.program, self.working_folder = (sys.executable, "-m", "ratedesk"), ROOT
        folder.mkdir(exist_ok=True)

    def __enter__(self):
        return self

    def __exit__(self, *error):
        for process in self.processes:
            self.kill(process)

    def run(self, *arguments):
        done = self.attempt(*self.program, *arguments)
        assert done.returncode == 0, done.stderr
        return done.stdout

    def attempt(self, *command):
        return subprocess.run(**self._options(command), capture_output=True, text=True)

    def start(self, *arguments):
        return self.spawn(*self.program, *arguments)

    def spawn(self, *command):
        with self.log_file.open("a") as log:
            process = subprocess.Popen(
                **self._options(command), stdout=log, stderr=log, start_new_session=True
            )
        self.processes.append(process)
        return process

    def kill(self, process):
        if process.returncode is None:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
            process.wait()

    def serve(self, *arguments):
        ready = self.log.count("Ratedesk is at") + 1
        process = self.start("serve", "--port", str(self.port), *arguments)

        def is_ready():
            assert process.poll() is None, self.log
            return self.log.count("Ratedesk is at") == ready

        wait_for(is_ready, "the server", seconds=240)
        return process

    def gunicorn(self):
        options = ("--bind", f"127.0.0.1:{self.port}", "--workers", "1")
        settings = ("-c", "python:ratedesk.web.gunicorn")
        return self.spawn(sys.executable, "-m", "gunicorn", *settings, *options)

    def await_ready(self, process):
        def is_ready():
            assert process.poll() is None, self.log
            with suppress(OSError), urllib.request.urlopen(f"{self.url}/readyz", timeout=60):
                return True

        wait_for(is_ready, "the web server", seconds=240)
        return process

    def create_accounts(self):
        """The demo's accounts and carriers, without its filings."""
        self.run("manage", "shell", "--no-imports", "-c", _ACCOUNTS)

    @property
    def accounts(self):
        return json.loads((self.folder / "demo-accounts.json").read_text())

    @property
    def log(self):
        return self.log_file.read_text() if self.log_file.exists() else ""

    def get(self, route, account):
        headers = {"Authorization": f"Bearer {self.accounts[account]['token']}"}
        request = urllib.request.Request(f"{self.url}/api/v1/{route}", headers=headers)
        with urllib.request.urlopen(request) as response:
            return json.load(response)

    def _options(self, command):
        return {"args": command, "env": self.environment, "cwd": self.working_folder}
