"""The database, the broker, document storage and logs."""

from typing import Any

from django.core.exceptions import ImproperlyConfigured
from environ import Env

from ratecalc.reading.intake import limits
from ratedesk.folders import data_folder

env = Env()

DATA_DIR = data_folder()

_DATABASE_OPTIONS: dict[str, dict[str, Any]] = {
    "django.db.backends.sqlite3": {
        # The default cache of 2 MB does not hold what the queue sorts by.
        "init_command": (
            "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL; PRAGMA cache_size=-32000"
        ),
        # SQLite has no row locks. Taking the write lock at once serializes the services instead.
        "transaction_mode": "IMMEDIATE",
        "timeout": 30,
    },
    "django.db.backends.postgresql": {
        # By default libpq waits for a host that has vanished for minutes, or for hours.
        "connect_timeout": 5,
        "keepalives_idle": 15,
        "keepalives_interval": 5,
        "tcp_user_timeout": 30_000,
    },
}
_database: dict[str, Any] = (
    env.db_url("DATABASE_URL")
    if env.str("DATABASE_URL", default="")
    else {"ENGINE": "django.db.backends.sqlite3", "NAME": DATA_DIR / "ratedesk.sqlite3"}
)
if _database.get("ENGINE") not in _DATABASE_OPTIONS:
    raise ImproperlyConfigured("DATABASE_URL must begin with postgres:// or sqlite://.")
_database["OPTIONS"] = _DATABASE_OPTIONS[_database["ENGINE"]] | _database.get("OPTIONS", {})
DATABASES = {
    "default": {
        "CONN_MAX_AGE": 60,
        "CONN_HEALTH_CHECKS": True,
        # Behind a pooler, the next statement may run on another of the server's connections.
        "DISABLE_SERVER_SIDE_CURSORS": True,
        **_database,
    }
}
BACKUP_KEY = env.str("BACKUP_KEY", default="")

JOB_STALE_SECONDS = env.float("JOB_STALE_SECONDS", default=30)

REDIS_URL = env.str("REDIS_URL", default="")
CELERY_BROKER_URL = REDIS_URL or "memory://localhost"
if REDIS_URL.lower().startswith("rediss:") and "ssl_cert_reqs=" not in REDIS_URL:
    # Unless told, Celery accepts any certificate.
    CELERY_BROKER_URL += ("&" if "?" in REDIS_URL else "?") + "ssl_cert_reqs=required"
REDIS_TRANSPORT_OPTIONS: dict[str, Any] = {
    # Without these, a worker waits for ever on a connection whose other end has gone.
    "socket_timeout": 10,
    "socket_connect_timeout": 5,
    "socket_keepalive": True,
    # Otherwise acknowledging a task is a call to Redis. If that fails, the task keeps its slot and
    # the worker never takes another. The sweepers make redelivery needless.
    "ack_emulation": False,
}
CELERY_BROKER_TRANSPORT_OPTIONS = (
    REDIS_TRANSPORT_OPTIONS if REDIS_URL else {"polling_interval": 0.05}
)
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_TASK_IGNORE_RESULT = True
# A job that hangs keeps its heartbeat, so only this ends it.
CELERY_TASK_TIME_LIMIT = 30 * 60
CELERY_WORKER_CANCEL_LONG_RUNNING_TASKS_ON_CONNECTION_LOSS = False
# In kilobytes. Python keeps what a large filing took, and the next task would add to it.
CELERY_WORKER_MAX_MEMORY_PER_CHILD = 450_000
CELERY_WORKER_ENABLE_REMOTE_CONTROL = False
CELERY_WORKER_PREFETCH_MULTIPLIER = 1 if REDIS_URL else 0
CELERY_BEAT_SCHEDULER = "ratedesk.scheduler:Scheduler"


def _documents() -> dict[str, Any]:
    if not env.str("S3_BUCKET", default=""):
        return {
            "BACKEND": "filings.storage.DurableStorage",
            "OPTIONS": {"location": DATA_DIR / "documents"},
        }
    options = {
        "bucket_name": env.str("S3_BUCKET"),
        "location": env.str("S3_PREFIX", default="documents"),
        "endpoint_url": env.str("S3_ENDPOINT_URL", default="") or None,
        "region_name": env.str("S3_REGION", default="us-east-1"),
        "access_key": env.str("S3_ACCESS_KEY_ID", default=""),
        "secret_key": env.str("S3_SECRET_ACCESS_KEY", default=""),
        "security_token": None,
        "session_profile": None,
    }
    # Given no keys, boto3 would go looking for some, as far as a cloud's metadata service.
    if not (options["access_key"] and options["secret_key"]):
        raise ImproperlyConfigured("S3_BUCKET needs S3_ACCESS_KEY_ID and S3_SECRET_ACCESS_KEY.")
    return {"BACKEND": "filings.s3.BucketStorage", "OPTIONS": options}


STORAGES = {
    "default": _documents(),
    "staticfiles": {"BACKEND": "django.contrib.staticfiles.storage.StaticFilesStorage"},
}
# Above our own limit, so that the refusal is ours and says what the limit is.
DATA_UPLOAD_MAX_NUMBER_FILES = 3 * limits.FILES

# The embedded mode's terminal shows the address and the logins, and stays quiet.
_LEVEL = (env.str("LOG_LEVEL", default="") or ("INFO" if REDIS_URL else "WARNING")).upper()
LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"json": {"()": "ratedesk.logs.JsonFormatter"}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "json"}},
    # Libraries stay at WARNING: below it they print queries, signed requests and task arguments.
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {
        "django": {"handlers": [], "level": "ERROR"},
        "waitress.queue": {"level": "ERROR"},
        **{package: {"level": _LEVEL} for package in ("filings", "reviews", "ratedesk")},
    },
}
