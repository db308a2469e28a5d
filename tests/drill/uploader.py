"""Uploading without a break, and keeping what was sent and what was answered."""

import secrets
import threading
import time
from dataclasses import dataclass

import requests

from tests.support.processes.pipeline import ACTUARY, Pipeline, sample_files
from tests.support.processes.servers import wait_for


@dataclass
class Sent:
    filing: int | None
    files: dict[str, bytes]
    status: int | None = None
    """None where the connection broke."""
    began: float = 0
    seconds: float = 0
    text: str = ""

    @property
    def is_acknowledged(self):
        return self.status == 201


def distinct_files(padding=0):
    """A sample whose cover letter has never been stored. A PDF may end in comments."""
    files = sample_files()
    files["cover-letter.pdf"] += f"%{secrets.token_hex(16 + padding // 2)}\n".encode()
    return files


class Uploader:
    """Each upload goes to a filing of its own, so that it is owed exactly one analysis."""

    def __init__(self, site, pause):
        self.pipeline = Pipeline(site.url, site.accounts[ACTUARY]["token"])
        self.sent, self.pause = [], pause
        self.sending, self._stopping = threading.Event(), threading.Event()
        self._thread = threading.Thread(target=self._keep_sending, daemon=True)

    def __enter__(self):
        self._thread.start()
        return self

    def __exit__(self, *error):
        self._stopping.set()
        self._thread.join()

    @property
    def acknowledged(self):
        return [sent for sent in self.sent if sent.is_acknowledged]

    def send(self, files=None, filing=None):
        sent = Sent(filing, files or distinct_files(), began=time.monotonic())
        try:
            if filing is None:
                response = self.pipeline.begin()
                sent.filing = response.json()["id"] if response.ok else None
            if sent.filing:
                self.sending.set()
                sent.began = time.monotonic()
                response = self.pipeline.upload(sent.filing, sent.files)
            sent.status, sent.text = response.status_code, response.text[:200]
        except requests.RequestException as error:
            sent.text = str(error)
        sent.seconds = time.monotonic() - sent.began
        self.sending.clear()
        self.sent.append(sent)
        return sent

    def answer_after(self, moment, status=201):
        """Wait for an upload that began after that moment and got this answer."""
        return wait_for(
            lambda: next((s for s in self.sent if s.began > moment and s.status == status), None),
            f"an upload to be answered with {status}",
        )

    def _keep_sending(self):
        while not self._stopping.wait(self.pause):
            self.send()
