"""Exit with 0 if this host's web server, worker or beat is healthy, as a container's check."""

import argparse
import os
from http.client import HTTPConnection, HTTPException

from ratedesk import pulse


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("role", choices=["web", "worker", "beat"])
    port = os.environ.get("PORT") or "8000"
    parser.add_argument("--port", type=int, default=port, help="of web; default: PORT, or 8000")


def run(arguments: argparse.Namespace) -> int:
    role = arguments.role
    healthy = _is_ready(arguments.port) if role == "web" else pulse.is_beating(role)
    print(f"{role} is {'healthy' if healthy else 'not healthy'}")
    return 0 if healthy else 1


def _is_ready(port: int) -> bool:
    connection = HTTPConnection("127.0.0.1", port, timeout=20)
    try:
        connection.request("GET", "/readyz")
        response = connection.getresponse()
        print(response.read().decode(errors="replace"))
        return response.status == 200
    except (OSError, HTTPException) as error:
        print(error)
        return False
    finally:
        connection.close()
