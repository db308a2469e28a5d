"""Run Celery beat over REDIS_URL: one for each installation."""

import argparse

from ratedesk.console.celery import run_celery

PASSES_ARGUMENTS_ON = True


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "Further arguments go to `celery beat`."


def run(arguments: argparse.Namespace) -> int:
    return run_celery("beat", *arguments.passed_on)
