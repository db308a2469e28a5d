"""Settings for `gunicorn -c python:ratedesk.web.gunicorn`. GUNICORN_CMD_ARGS overrides them."""

import os

wsgi_app = "ratedesk.wsgi"
workers = int(os.environ.get("WEB_CONCURRENCY") or 2)
# With threads, the time-out watches the process and does not cut a slow upload short.
threads = 4
timeout = 60
control_socket_disable = True

logconfig_dict = {
    "formatters": {"json": {"()": "ratedesk.logs.JsonFormatter"}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "json"}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {
        "gunicorn.error": {"level": "INFO", "propagate": True},
        # It would print whole addresses. Ratedesk logs each request itself, without secrets.
        "gunicorn.access": {"level": "CRITICAL", "propagate": False},
    },
}
