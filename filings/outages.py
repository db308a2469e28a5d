"""Telling a failure of what Ratedesk runs on from a fault in Ratedesk or in a file."""

import errno
import sqlite3
from enum import Enum

import psycopg


class StorageUnavailable(OSError):
    pass


class Outage(Enum):
    DISK_FULL = 507, "The server's disk is full"
    DATABASE = 503, "The database is not answering"
    STORAGE = 503, "The document store is not answering"

    def __init__(self, status: int, summary: str) -> None:
        self.status, self.summary = status, summary


_SQLITE = {
    sqlite3.SQLITE_FULL: Outage.DISK_FULL,
    # What a full disk gives when the index of the write-ahead log cannot grow.
    sqlite3.SQLITE_IOERR_SHMSIZE: Outage.DISK_FULL,
    sqlite3.SQLITE_BUSY: Outage.DATABASE,
}
# Connection exceptions, too many connections, and shutdown or start-up.
_POSTGRES_IS_DOWN = ("08", "53300", "57P")


def outage_behind(error: BaseException | None) -> Outage | None:
    """Looks through wrappers too: Django turns a failed session write into a bad request."""
    while error is not None:
        if outage := _outage(error):
            return outage
        error = error.__cause__ or error.__context__
    return None


def _outage(error: BaseException) -> Outage | None:
    if isinstance(error, OSError) and error.errno in (errno.ENOSPC, errno.EDQUOT):
        return Outage.DISK_FULL
    if isinstance(error, StorageUnavailable):
        return Outage.STORAGE
    if isinstance(error, sqlite3.OperationalError):
        return _SQLITE.get(getattr(error, "sqlite_errorcode", 0))
    if isinstance(error, psycopg.errors.DiskFull):
        return Outage.DISK_FULL
    if isinstance(error, psycopg.OperationalError):
        # A lost connection has no state, since no server was there to give one.
        lost = error.sqlstate is None or error.sqlstate.startswith(_POSTGRES_IS_DOWN)
        return Outage.DATABASE if lost else None
    return None
