"""Run one of Django's management commands."""

import argparse

from ratedesk import startup


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("arguments", nargs=argparse.REMAINDER, help="`help` lists the commands")


def run(arguments: argparse.Namespace) -> int:
    from django.core.management import execute_from_command_line

    startup.configure()
    execute_from_command_line(["ratedesk manage", *arguments.arguments])
    return 0
