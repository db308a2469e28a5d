"""Ratedesk as real processes, for tests that drive it from outside."""

import json
import os
import signal
import subprocess
import sys
import urllib.request
from contextlib import suppress

from tests.support.folders import ROOT
from tests.support.servers import free_port, wait_for

_ACCOUNTS = "from ratedesk.demo import accounts; accounts.create()"


class Site:
    """A data folder, and the processes started on it. They end with the `with` block."""

    def __init__(self, folder, **environment):
        self.folder, self.port = folder, free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self.environment = os.environ | {
            "DJANGO_SETTINGS_MODULE": "ratedesk.settings",
            "RATEDESK_DATA": str(folder),
            "DATABASE_URL": "",
            "RATEDESK_DEMO_MARKET": "off",
            **environment,
        }
        self.processes = []
        folder.mkdir(exist_ok=True)

    def __enter__(self):
        return self

    def __exit__(self, *error):
        for process in self.processes:
            self.kill(process)

    def run(self, *arguments):
        done = subprocess.run(**self._command(arguments), capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return done.stdout

    def start(self, *arguments):
        with (self.folder / "log").open("a") as log:
            process = subprocess.Popen(
                **self._command(arguments), stdout=log, stderr=log, start_new_session=True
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

    def create_accounts(self):
        """The demo's accounts and carriers, without its filings."""
        self.run("manage", "shell", "--no-imports", "-c", _ACCOUNTS)

    @property
    def accounts(self):
        return json.loads((self.folder / "demo-accounts.json").read_text())

    @property
    def log(self):
        path = self.folder / "log"
        return path.read_text() if path.exists() else ""

    def get(self, route, account):
        headers = {"Authorization": f"Bearer {self.accounts[account]['token']}"}
        request = urllib.request.Request(f"{self.url}/api/v1/{route}", headers=headers)
        with urllib.request.urlopen(request) as response:
            return json.load(response)

    def _command(self, arguments):
        command = [sys.executable, "-m", "ratedesk", *arguments]
        return {"args": command, "env": self.environment, "cwd": ROOT}
