"""/healthz and /readyz.

They are the first middleware, not routes: a probe comes over plain HTTP to an address that is
not the site's, so the host check and the redirect to HTTPS would turn it away.
"""

from django.http import HttpRequest, JsonResponse
from django.http.response import HttpResponseBase

from filings.health import run_checks
from ratedesk.web import Handler


def answer_probes(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponseBase:
        probe = _PROBES.get(request.path_info.rstrip("/"))
        if probe is None or request.method not in ("GET", "HEAD"):
            return get_response(request)
        response = probe()
        response["Cache-Control"] = "no-store"
        return response

    return middleware


def _alive() -> JsonResponse:
    return JsonResponse({"status": "ok"})


def _ready() -> JsonResponse:
    checks = run_checks()
    faults = [check for check in checks if check.fault]
    is_down = any(check.vital for check in faults)
    report = {
        "status": "down" if is_down else "degraded" if faults else "ok",
        "checks": {check.name: check.fault or "ok" for check in checks},
    }
    return JsonResponse(report, status=503 if is_down else 200)


_PROBES = {"/healthz": _alive, "/readyz": _ready}
