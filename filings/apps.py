from importlib import import_module
from typing import Any

from django.apps import AppConfig
from django.core.management import call_command
from django.db.models.signals import post_migrate

from ratecalc.core.discovery import import_all


def _create_cache_table(using: str, **signal: Any) -> None:
    call_command("createcachetable", database=using, verbosity=0)


class FilingsConfig(AppConfig):
    name = "filings"

    def ready(self) -> None:
        import_all("filings.tasks")
        import_module("filings.services.batches")  # for its receiver
        post_migrate.connect(_create_cache_table, sender=self)
