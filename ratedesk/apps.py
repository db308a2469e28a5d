from importlib import import_module

from django.apps import AppConfig


class RatedeskConfig(AppConfig):
    name = "ratedesk"

    def ready(self) -> None:
        # Not in the package's __init__, as is usual: `ratedesk check` starts without Celery.
        import_module("ratedesk.celery")
        import_module("ratedesk.checks")
        import_module("ratedesk.connections")
