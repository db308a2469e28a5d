"""A backup under a key: AES-256-GCM in blocks, so that no plain copy ever touches a disk.

The file is MAGIC, a salt, then the blocks. Each block's nonce holds its number and whether it is
the last, so none can be moved, dropped or cut off unnoticed.
"""

import io
import os
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, Any

from cryptography.exceptions import InvalidTag
from cryptography.hazmat.primitives.ciphers.aead import AESGCM
from cryptography.hazmat.primitives.kdf.scrypt import Scrypt

from ratedesk.backup import BackupError

MAGIC = b"Ratedesk encrypted backup 1\n"
BLOCK = 64 * 1024
_SALT, _TAG = 16, 16
_SHORTEST_KEY = 20


def _cipher(key: str, salt: bytes) -> AESGCM:
    return AESGCM(Scrypt(salt, length=32, n=2**16, r=8, p=1).derive(key.encode()))


def _nonce(number: int, is_last: bool) -> bytes:
    return number.to_bytes(11) + bytes([is_last])


class _Encrypting(io.RawIOBase):
    def __init__(self, file: IO[bytes], key: str) -> None:
        salt = os.urandom(_SALT)
        file.write(MAGIC + salt)
        self._file, self._cipher = file, _cipher(key, salt)
        self._waiting, self._number = bytearray(), 0

    def writable(self) -> bool:
        return True

    def write(self, data: Any) -> int:
        self._waiting += data
        while len(self._waiting) > BLOCK:
            self.seal(is_last=False)
        return len(data)

    def seal(self, *, is_last: bool) -> None:
        block = bytes(self._waiting[:BLOCK])
        del self._waiting[:BLOCK]
        self._file.write(self._cipher.encrypt(_nonce(self._number, is_last), block, None))
        self._number += 1


class _Decrypting(io.RawIOBase):
    def __init__(self, file: IO[bytes], key: str) -> None:
        self._file, self._cipher = file, _cipher(key, file.read(_SALT))
        self._start = file.tell()
        stored = file.seek(0, os.SEEK_END) - self._start
        self._blocks = -(-stored // (BLOCK + _TAG))
        self._size, self._at = stored - self._blocks * _TAG, 0
        self._block(0, "BACKUP_KEY is not this backup's key, or the backup is damaged.")

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = os.SEEK_SET) -> int:
        self._at = max(offset + (0, self._at, self._size)[whence], 0)
        return self._at

    def readinto(self, buffer: Any) -> int:
        if self._at >= self._size:
            return 0
        number, skip = divmod(self._at, BLOCK)
        data = self._block(number, "The backup is damaged or cut short.")[skip : skip + len(buffer)]
        buffer[: len(data)] = data
        self._at += len(data)
        return len(data)

    def _block(self, number: int, fault: str) -> bytes:
        self._file.seek(self._start + number * (BLOCK + _TAG))
        nonce = _nonce(number, number == self._blocks - 1)
        try:
            return self._cipher.decrypt(nonce, self._file.read(BLOCK + _TAG), None)
        except InvalidTag as error:
            raise BackupError(fault) from error


@contextmanager
def encrypting(file: IO[bytes], key: str) -> Iterator[Any]:
    """What to write a backup to. Without a key, the file itself."""
    if not key:
        yield file
        return
    if len(key) < _SHORTEST_KEY:
        raise BackupError(f"BACKUP_KEY needs at least {_SHORTEST_KEY} characters.")
    stream = _Encrypting(file, key)
    yield stream
    stream.seal(is_last=True)


def decrypting(file: IO[bytes], key: str) -> IO[bytes]:
    """What to read a backup from, whether or not it is encrypted."""
    if file.read(len(MAGIC)) != MAGIC:
        return file
    if not key:
        raise BackupError("The backup is encrypted. Set BACKUP_KEY to the key it was made with.")
    return io.BufferedReader(_Decrypting(file, key), BLOCK)
