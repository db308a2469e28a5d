"""Handing a command over to Celery."""

import os
import sys

from ratedesk.startup import start_django


def run_celery(*arguments: str) -> int:
    if not os.environ.get("REDIS_URL"):
        print(
            "ratedesk: set REDIS_URL. Without it, `ratedesk serve` runs the jobs itself.",
            file=sys.stderr,
        )
        return 2
    # `migrate` has run them. Here they would load every page into each worker.
    os.environ.setdefault("CELERY_SKIP_CHECKS", "1")
    start_django()
    from ratedesk.celery import app

    app.start(["--quiet", *arguments])
    return 0
