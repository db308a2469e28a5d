"""Run a Celery worker over REDIS_URL. Further arguments go to `celery worker`."""

import argparse

from ratedesk.console.celery import run_celery

PASSES_ARGUMENTS_ON = True


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "Example: ratedesk worker --concurrency 2"


def run(arguments: argparse.Namespace) -> int:
    # Workers have nothing to tell each other, and these steps can hang when Redis comes back.
    alone = ("--without-mingle", "--without-gossip", "--without-heartbeat")
    return run_celery("worker", *alone, *arguments.passed_on)
