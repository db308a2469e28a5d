import re

from django.conf import settings
from django.http import HttpRequest

# Some proxies add the port, which differs for each connection: 192.0.2.1:5001, [2001:db8::1]:5001
_WITH_PORT = re.compile(r"\[(.+)\](?::\d+)?|([^:]+):\d+")


def client_address(request: HttpRequest) -> str:
    """Whom a rate limit counts against. Each trusted proxy adds one address at the end."""
    forwarded = request.headers.get("X-Forwarded-For", "").split(",")
    proxies = settings.TRUSTED_PROXIES
    seen = forwarded[-proxies].strip() if 0 < proxies <= len(forwarded) else ""
    if match := _WITH_PORT.fullmatch(seen):
        seen = match[1] or match[2]
    return seen or str(request.META.get("REMOTE_ADDR", ""))
