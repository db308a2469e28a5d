"""Documents in an S3-compatible bucket, which several hosts can share."""

import errno
import io
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from botocore.config import Config
from botocore.exceptions import BotoCoreError, ClientError
from django.core.files.base import File
from storages.backends.s3 import S3Storage

from filings.outages import StorageUnavailable


class BucketStorage(S3Storage):  # type: ignore[misc]
    """Fails as a folder does, with an OSError, and in seconds where boto3 would take minutes."""

    def get_default_settings(self) -> dict[str, Any]:
        config = Config(
            connect_timeout=3,
            read_timeout=20,
            retries={"mode": "standard", "total_max_attempts": 2},
            # "auto", were the host's own AWS settings to say so, asks a metadata service.
            defaults_mode="legacy",
            # Several stores refuse boto3's newer checksums. Each read is checked by its own hash.
            request_checksum_calculation="when_required",
            response_checksum_validation="when_required",
        )
        return {**super().get_default_settings(), "client_config": config}

    def _open(self, name: str, mode: str = "rb") -> "File[bytes]":
        # In one request, and not lazily, so that a missing bucket is not taken for a missing file.
        with _as_os_errors():
            found = self._client.get_object(Bucket=self.bucket_name, Key=self._normalize_name(name))
            return File(io.BytesIO(found["Body"].read()), name)

    def _save(self, name: str, content: "File[bytes]") -> str:
        # One PUT is whole or absent. A multipart upload that is cut off leaves its parts behind.
        with _as_os_errors():
            key = self._normalize_name(name)
            self._client.put_object(Bucket=self.bucket_name, Key=key, Body=content.read())
        return name

    def listdir(self, name: str) -> Any:
        with _as_os_errors():
            return super().listdir(name)

    def probe(self) -> None:
        with _as_os_errors():
            self._client.head_bucket(Bucket=self.bucket_name)

    @property
    def _client(self) -> Any:
        return self.connection.meta.client


@contextmanager
def _as_os_errors() -> Iterator[None]:
    try:
        yield
    except ClientError as error:
        if error.response.get("Error", {}).get("Code") == "NoSuchKey":
            raise FileNotFoundError(errno.ENOENT, str(error)) from error
        if error.response.get("ResponseMetadata", {}).get("HTTPStatusCode") == 507:
            raise OSError(errno.ENOSPC, str(error)) from error
        raise StorageUnavailable(str(error)) from error
    except BotoCoreError as error:
        raise StorageUnavailable(str(error)) from error
