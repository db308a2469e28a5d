"""Migrate the database, then serve the application on 127.0.0.1.

Without REDIS_URL the worker runs in the same process.
"""

import argparse
import os
import signal
import socket
import sys

from ratecalc.core.collector import collector_paused
from ratedesk.console.operating import add_data_option
from ratedesk.folders import demo_folder
from ratedesk.startup import start_django

HOST = "127.0.0.1"


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--demo", action="store_true", help="load the samples and print logins")
    parser.add_argument("--port", type=int, default=8000, help="default: 8000")
    add_data_option(parser)


def run(arguments: argparse.Namespace) -> int:
    try:
        listener = socket.create_server((HOST, arguments.port))
    except (OSError, OverflowError) as error:
        print(f"ratedesk: cannot use port {arguments.port} ({error}). Try --port.", file=sys.stderr)
        return 1
    address = f"http://{HOST}:{listener.getsockname()[1]}"
    os.environ.setdefault("SITE_URL", address)
    start_django(arguments.data or (demo_folder() if arguments.demo else None))

    from django.conf import settings
    from django.core.management import call_command

    from filings.services.invitations import has_supervisor
    from ratedesk import demo, embedded
    from ratedesk.demo import market
    from ratedesk.web.server import serve

    with collector_paused():
        call_command("migrate", verbosity=0)
    if arguments.demo:
        print(demo.load())
    elif not has_supervisor():
        call_command("first_supervisor")
    if not settings.REDIS_URL:
        embedded.start()
    print(f"Ratedesk is at {address}/ and keeps its data in {settings.DATA_DIR}")
    if arguments.demo:
        market.load_in_background()
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    serve(listener)
    return 0
