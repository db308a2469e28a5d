import hashlib
import os
import subprocess
import sys

import pytest

from filings import storage
from filings.outages import StorageUnavailable
from tests.support.files.folders import ROOT
from tests.support.processes.servers import S3


def test_a_missing_file_a_missing_bucket_and_a_dead_server_are_told_apart(settings, monkeypatch):
    def use(bucket):
        options = {
            "bucket_name": bucket,
            "location": "documents",
            "endpoint_url": server.environment["S3_ENDPOINT_URL"],
            "region_name": "us-east-1",
            "access_key": "dummy",
            "secret_key": "dummy",
            "session_profile": None,
        }
        backend = {"BACKEND": "filings.s3.BucketStorage", "OPTIONS": options}
        settings.STORAGES = settings.STORAGES | {"default": backend}

    with S3() as server:
        for name, value in server.environment.items():
            monkeypatch.setenv(name, value)
        use("filings")
        sha256 = hashlib.sha256(b"rates").hexdigest()
        assert storage.fault_of(sha256) == "missing"
        assert storage.load(storage.store(b"rates")) == b"rates"
        assert list(storage.stored_hashes()) == [sha256]
        storage.probe()

        use("mistyped")
        for attempt in (storage.probe, lambda: storage.fault_of(sha256)):
            with pytest.raises(StorageUnavailable):
                attempt()

        use("filings")
        server.stop()
        with pytest.raises(StorageUnavailable):
            storage.store(b"more")


def test_a_bucket_without_keys_is_refused_before_anything_connects():
    keyless = {"S3_BUCKET": "filings", "S3_ACCESS_KEY_ID": "", "S3_SECRET_ACCESS_KEY": ""}
    command = [sys.executable, "-c", "import ratedesk.settings.services"]
    done = subprocess.run(command, env=os.environ | keyless, cwd=ROOT, capture_output=True)
    assert b"S3_BUCKET needs S3_ACCESS_KEY_ID" in done.stderr
